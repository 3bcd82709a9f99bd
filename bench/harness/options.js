import { parseArgs } from 'node:util';

const USAGE = `Usage: npm run bench -- [options]
  --list            show the rows and their contestants
  --only <pattern>  run the rows whose name matches a regular expression
  --ours            run only this library's contestants
  --rounds <n>      trials of each contestant (default 3)
  --scale <n>       run at n times the usual size, or the largest that fits, and report the growth
  --prepare         build the peers and make the jobs' inputs, and measure nothing
  --quick           small sizes and one round: checks the answers, and judges no target
  --publish         merge the results into bench/results.md, the README and docs/performance.md`;

function refuse(reason) {
  console.error(`${reason}\n${USAGE}`);
  process.exit(2);
}

function count(name, text) {
  if (text === undefined) return undefined;
  return /^[1-9]\d*$/.test(text) ? Number(text) : refuse(`--${name} takes a positive integer`);
}

export function parseRunOptions() {
  const [flag, text] = [{ type: 'boolean' }, { type: 'string' }];
  const flags = { help: flag, list: flag, ours: flag, prepare: flag, quick: flag, publish: flag };
  let values;
  try {
    ({ values } = parseArgs({ options: { ...flags, only: text, rounds: text, scale: text } }));
    values.only = new RegExp(values.only ?? '');
  } catch (error) {
    refuse(error.message);
  }
  if (values.help) {
    console.log(USAGE);
    process.exit();
  }
  const scale = count('scale', values.scale) ?? 1;
  if (values.publish && (values.quick || (values.ours && scale === 1))) {
    refuse('--publish needs full sizes, and every peer unless it is of growth');
  }
  return {
    ...values,
    rounds: count('rounds', values.rounds),
    scale,
  };
}
