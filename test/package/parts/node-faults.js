// The releases of Node that lib/node/addon/node-faults.ts names.
import {
  ON_NAPI,
  assertRefusesHuge,
  checkJob,
  exec,
  installed,
  projectWithTarball,
} from '../support.js';

const faulty = (version) => installed('nodes-faulty', `node-${version}/bin/node`);

export const faults = {
  'Node 22.7 stores UTF-8, with the addon and without'() {
    const project = projectWithTarball();
    for (const EPSERDE_ADDON of ['napi', 'none'])
      exec(project, [faulty('22.7'), 'latin1.mjs'], { EPSERDE_ADDON });
    checkJob(project, [faulty('22.7'), 'import.mjs'], ON_NAPI);
  },

  'Node 26.7 refuses 32 GiB, and does not abort': () =>
    assertRefusesHuge([faulty('26.7')], 2 ** 35, /^ERR_EPSERDE_LIMIT .*use 26\.9/),
};
