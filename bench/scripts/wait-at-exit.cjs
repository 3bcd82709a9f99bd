// Preloaded into a job's program. When that has finished, it says so on descriptor 3, and keeps the
// process alive until the other end closes, so that its memory can be read.
const fs = require('node:fs');

process.on('exit', (status) => {
  if (status !== 0) return;
  fs.writeSync(3, '.');
  fs.readSync(3, Buffer.alloc(1));
});
