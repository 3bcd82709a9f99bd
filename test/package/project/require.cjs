const job = require('./job.cjs');
const { eps, sux, fingerprint, remote } = require('./required.cjs');

void job(eps, sux, fingerprint, remote);
