import fs from 'node:fs';
import os from 'node:os';
import { inBench } from '../harness/folders.js';
import { rustVersions } from '../peers/rust.js';

/** The hardware, and the version of everything that ran. */
export function describeEnvironment() {
  const { dependencies } = JSON.parse(fs.readFileSync(inBench('package.json'), 'utf8'));
  const packages = Object.entries(dependencies).map(
    ([name, version]) => `${name} ${version.split('@').at(-1)}`,
  );
  const memory = Math.round(os.totalmem() / 2 ** 30);
  const machine = `${os.cpus()[0].model}, ${os.availableParallelism()} cores, ${memory} GiB, ${os.type()} ${os.arch()}`;
  return `${machine}. ${[`Node ${process.versions.node}`, ...rustVersions(), ...packages].join(', ')}.`;
}

/** The major version of the Node that a saved result was measured on. */
export const nodeOf = ({ environment }) => Number(/Node (\d+)/.exec(environment)[1]);

/** The machines of some outcomes, with their versions of Node but not those of the peers. */
export function describeMachines(outcomes) {
  const machines = outcomes.map(({ result }) =>
    result.environment.replace(/(Node [\d.]+),.*/, '$1'),
  );
  return `Measured on ${[...new Set(machines)].join('; and on ')}.`;
}
