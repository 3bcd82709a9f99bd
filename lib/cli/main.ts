#!/usr/bin/env node
import { run } from './run.js';

// A failed write also reaches its callback, which is where the commands hear of it.
process.stdout.on('error', (): void => {});
process.stderr.on('error', (): void => {});

process.exitCode = await run(process.argv.slice(2), process);
