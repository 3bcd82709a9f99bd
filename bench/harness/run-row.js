import { spawnSync } from 'node:child_process';
import { isDeepStrictEqual } from 'node:util';
import { withTemporaryInputs } from './cache.js';
import { inBench } from './folders.js';
import { LARGE_HEAP } from './memory.js';

const DEFAULT_ROUNDS = 3;

/** A trial that stalls fails its row, and the run goes on. */
const TRIAL_TIMEOUT_MS = 600_000;

const isOurs = (name) => name.startsWith('epserde');

function runTrial(row, name, size, { quick }) {
  const flags = ['--size', String(size), '--patience', quick ? '0' : '1'];
  const { status, signal, stdout, stderr } = spawnSync(
    process.execPath,
    [LARGE_HEAP, inBench('trial.js'), row.name, name, ...flags],
    { encoding: 'utf8', timeout: TRIAL_TIMEOUT_MS },
  );
  if (status === 0) return JSON.parse(stdout);
  return { failure: `${name} ended with ${signal ?? status}:\n${stderr}` };
}

function addSamples(figures, trial) {
  for (const unit of ['times', 'counts', 'bytes']) {
    for (const [figure, value] of Object.entries(trial[unit] ?? {})) {
      if (value === null) continue;
      (figures[figure] ??= { unit, samples: [] }).samples.push(Number(value.toPrecision(5)));
    }
  }
}

/** Answers must equal the row's own, or else the first one given for the same size. */
function answerChecker(row) {
  const references = new Map();
  return (name, size, answer) => {
    if (answer === undefined) return `${name} gave no answer`;
    if (!references.has(size)) {
      references.set(size, row.expected ? ['the data', row.expected(size)] : [name, answer]);
    }
    const [source, reference] = references.get(size);
    if (isDeepStrictEqual(answer, reference)) return undefined;
    return `${name} gave ${JSON.stringify(answer)}, and ${source} ${JSON.stringify(reference)}`;
  };
}

function runAtSize(row, size, options) {
  const result = { size, figures: {}, notes: [], failures: [] };
  const entrants = Object.entries(row.contestants).filter(([name, contestant]) => {
    if (options.ours && !isOurs(name)) return false;
    const reason = contestant.skip?.(contestant.size ?? size) || row.skip?.();
    if (reason) result.notes.push(`${name} was skipped: ${reason}`);
    return !reason;
  });
  const check = answerChecker(row);
  const rounds = options.rounds ?? (options.quick ? 1 : (row.rounds ?? DEFAULT_ROUNDS));
  for (const [name] of entrants) result.figures[name] = {};

  for (let round = 0; round < rounds && result.failures.length === 0; round++) {
    // The order turns, so that nobody always runs first.
    const turn = round % entrants.length;
    for (const [name, contestant] of [...entrants.slice(turn), ...entrants.slice(0, turn)]) {
      if (contestant.isSlow && round > 0) continue;
      const ownSize = contestant.size ?? size;
      const trial = runTrial(row, name, ownSize, options);
      const failure = trial.failure ?? (!contestant.idle && check(name, ownSize, trial.answer));
      if (failure) {
        result.failures.push(failure);
        continue;
      }
      addSamples(result.figures[name], trial);
      result.notes.push(...trial.notes.map((note) => `${name}: ${note}`));
    }
  }
  return { ...result, notes: [...new Set(result.notes)] };
}

/** A row's samples, by contestant and figure. A scaled run has those of the usual size as `base`. */
export function runRow(row, options) {
  const size = options.quick ? row.quickSize : row.size;
  if (options.scale === 1) return runAtSize(row, size, options);
  const base = runAtSize(row, size, options);
  const scaledSize = Math.min(size * options.scale, row.largestSize ?? Infinity);
  // Together, the large inputs of all rows would fill the disk.
  const scaled = withTemporaryInputs(() => runAtSize(row, scaledSize, options));
  return { ...scaled, base, failures: [...base.failures, ...scaled.failures] };
}
