// Puts one file through every loader and command, and throws if any of them misbehaves.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { inspect } from 'node:util';
import * as eps from 'epserde';
import { run } from '#lib/cli/run.js';
import { RELEASES } from '../conformance/dialects/releases.js';
import { EPS_LOADERS, FULL_LOADERS } from '../support/loaders.js';
import { digest } from './digest.js';
import { tableChecks } from './table-queries.js';

const STATUS_OF_A_BUG = 70;
const MAX_OUTPUT_CHARACTERS = 2 ** 26;
const MAX_MESSAGE_CHARACTERS = 10_000;

const COMMANDS = [
  ['inspect'],
  ['dump'],
  ['verify', '--structure-only'],
  ['schema'],
  ['schema', '--lang', 'rust'],
];

/** The error, if it is one that bad data may give. */
export function asRefusal(error) {
  if (!(error instanceof eps.EpserdeError)) throw error;
  assert.ok(error.message.length < MAX_MESSAGE_CHARACTERS, 'a message is too long to read');
  return error;
}

export function isRefusal(outcome) {
  return outcome instanceof eps.EpserdeError;
}

/** The result of some work, or its refusal. */
export function attempt(work) {
  try {
    return work();
  } catch (error) {
    return asRefusal(error);
  }
}

/** Gives the digests of an ε-copy, and does all else that can be done with it. */
export function useEps(value, queries = []) {
  const digests = [
    attempt(() => digest(value)),
    attempt(() => digest(value, { byLookUp: true })),
    attempt(() => digest(eps.toFull(value))),
  ];
  if (value instanceof eps.Seq && value[Symbol.toStringTag] === 'Table')
    digests.push(...tableChecks(value, digests[0]).map(attempt));
  attempt(() => inspect(value, { depth: 4 }));
  attempt(() => eps.memSize(value));
  attempt(() => String(eps.memDbg(value)));
  // They come last, as some change the value.
  for (const query of queries) attempt(() => query(value));
  return digests;
}

/** What `verify` passes must give one value, however it is read, or else be too large for here. */
export function assertAgree(outcomes) {
  const refusal = outcomes.find(isRefusal);
  if (refusal === undefined)
    assert.equal(new Set(outcomes).size, 1, 'readers of a sound file differ');
  else if (refusal.code !== 'ERR_EPSERDE_LIMIT')
    assert.fail(`verify passed a file that a reader refuses: ${refusal.stack}`);
}

export async function runCommand(args) {
  let [characters, complaint] = [0, ''];
  const stdout = {
    write(text, done) {
      characters += text.length;
      done?.(characters > MAX_OUTPUT_CHARACTERS ? new Error('the output runs away') : undefined);
    },
  };
  const stderr = { write: (text) => (complaint += text) };
  const status = await run(args, { stdout, stderr, env: {} });
  assert.notEqual(status, STATUS_OF_A_BUG, `epserde ${args[0]}: ${complaint}`);
  return status;
}

async function digestsThrough(loaders, type, file) {
  const outcomes = [];
  for (const load of Object.values(loaders))
    outcomes.push(await (async () => digest(await load(type, file)))().catch(asRefusal));
  return outcomes;
}

function digestsOfView(open, queries) {
  const mapped = attempt(open);
  return isRefusal(mapped) ? [mapped] : useEps(mapped.uncase(), queries);
}

async function examineTyped(file, { type, queries }) {
  const outcomes = [
    ...(await digestsThrough({ ...FULL_LOADERS, ...EPS_LOADERS }, type, file)),
    ...digestsOfView(() => type.mmap(file), queries),
    ...digestsOfView(() => type.mmap(file, { readOnly: true })),
  ];
  const verdict = attempt(() => eps.verify(file, { type, acceptStructureOnly: true }));
  if (!isRefusal(verdict)) assertAgree(outcomes);
  return { outcomes, verdict };
}

function examineSchemaless(file) {
  attempt(() => eps.readHeader(file));
  attempt(() => inspect(eps.typeOf(file)));
  const outcomes = [
    attempt(() => digest(eps.loadFull(file))),
    ...digestsOfView(() => eps.mmap(file)),
    ...digestsOfView(() => eps.mmap(file, { readOnly: true })),
  ];
  const verdict = attempt(() => eps.verify(file, { acceptStructureOnly: true }));
  if (!isRefusal(verdict)) assertAgree(outcomes);
  return { outcomes, verdict };
}

/** Where two releases pad a type differently, the start of one's file can be all of the other's. */
function isWholeFile(bytes, type) {
  const value = bytes[8] === 1 ? attempt(() => type.deserializeFull(bytes)) : undefined;
  if (value === undefined || isRefusal(value)) return false;
  // We write zeros for the padding inside a struct, where Rust may leave anything.
  const isSame = (written) =>
    written.length === bytes.length &&
    written.every((byte, at) => byte === 0 || byte === bytes[at]);
  return Object.keys(RELEASES)
    .map((format) => attempt(() => type.serialize(value, { format })))
    .some((written) => !isRefusal(written) && isSame(written));
}

/**
 * @typedef {object} Trial
 * @property {Buffer} bytes
 * @property {import('./specimens.js').Specimen} [specimen] What it was made from.
 * @property {boolean} [isCut] It is the start of the specimen, so it has that value or none.
 * @property {boolean} [breaksSums] `verify` must notice.
 * @property {boolean} [passesForBare] It is the specimen less exactly its trailer.
 * @property {boolean} [isSound] What `verify` must find, where that is known.
 * @property {RegExp} [refusal] What every copy of the whole value must end in.
 */

/** Returns how many readers gave a value and how many refused, and whether `verify` did. */
export async function examine(file, trial) {
  const { bytes, specimen, isCut, breaksSums, passesForBare, isSound, refusal } = trial;
  // A new file, as the last one may still be mapped.
  fs.rmSync(file, { force: true });
  fs.writeFileSync(file, bytes);
  const typed = specimen && (await examineTyped(file, specimen));
  const schemaless = examineSchemaless(file);
  const statuses = [];
  for (const [name, ...flags] of COMMANDS) statuses.push(await runCommand([name, file, ...flags]));

  const results = typed === undefined ? [schemaless] : [typed, schemaless];
  const outcomes = results.flatMap((result) => result.outcomes);
  const values = outcomes.filter((outcome) => !isRefusal(outcome));
  if (breaksSums) {
    assert.ok(
      isRefusal(attempt(() => eps.verify(file, { type: specimen.type }))),
      'verify missed it',
    );
    assert.notEqual(await runCommand(['verify', file]), 0, 'the command missed it');
    if (!passesForBare)
      assert.ok(
        results.every(({ verdict }) => isRefusal(verdict)),
        'it passes for a bare file',
      );
  }
  if (isCut && !isWholeFile(bytes, specimen.type)) {
    // Less exactly its trailer, a file is of the type that its name spells, which may look different.
    const exact = passesForBare ? typed.outcomes : outcomes;
    for (const outcome of exact.filter((each) => !isRefusal(each)))
      assert.equal(outcome, digest(specimen.type.deserializeFull(specimen.bytes)), 'a wrong value');
  }
  if (isSound !== undefined) {
    for (const { verdict } of results) assert.equal(!isRefusal(verdict), isSound, verdict);
    if (isSound) assert.deepEqual(outcomes.filter(isRefusal), []);
  }
  if (refusal !== undefined) {
    for (const outcome of outcomes) assert.match(String(outcome), refusal);
  }
  // With no trailer to describe it, even a sound file is refused unless its type is given.
  const judges = specimen?.hasTrailer === false ? [typed] : results;
  return {
    values: values.length,
    refusals: outcomes.length - values.length,
    commands: statuses.length,
    noticed: Number(judges.some(({ verdict }) => isRefusal(verdict))),
  };
}
