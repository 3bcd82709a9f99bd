// oxlint-disable-next-line import/no-unassigned-import -- it must run before the job's modules
import './settings.js';
import { runJob } from './job.js';

const violations = [];
document.addEventListener('securitypolicyviolation', (event) => violations.push(event.blockedURI));

const outcomes = await runJob((name) => fetch(`/${name}`));
// A violation is reported in a later task.
await new Promise((resolve) => setTimeout(resolve, 100));
console.info(JSON.stringify({ outcomes, violations }));
