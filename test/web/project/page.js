import * as eps from 'epserde';
import { runJob } from './job.js';

if (location.search === '?no-codegen') eps.configure({ generateCode: false });

const violations = [];
document.addEventListener('securitypolicyviolation', (event) => violations.push(event.blockedURI));

const outcomes = await runJob((name) => fetch(`/${name}`));
// A violation is reported in a later task.
await new Promise((resolve) => setTimeout(resolve, 100));
console.info(JSON.stringify({ outcomes, violations }));
