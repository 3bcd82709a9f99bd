const job = require('./job.cjs');
const { eps, sux, fingerprint, remote } = require('./required.cjs');

test('the job', () => job(eps, sux, fingerprint, remote), 100_000);
