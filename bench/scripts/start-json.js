const { readFileSync, writeSync } = process.getBuiltinModule('node:fs');
const data = JSON.parse(readFileSync(process.argv[2], 'utf8'));
writeSync(1, data.api.AbortController['__compat'].support.chrome.version_added);
