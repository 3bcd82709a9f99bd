import * as eps from '../../dist/bundle/index.js';

// Importing node:fs, or a first console.log, takes milliseconds that the empty script does not pay.
const { writeSync } = process.getBuiltinModule('node:fs');
const data = eps.any.mmap(process.argv[2]).uncase();
writeSync(1, data.api.AbortController['__compat'].support.chrome.version_added);
