import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { run } from '#lib/cli/run.js';

export const MAIN = fileURLToPath(import.meta.resolve('#lib/cli/main.js'));

/** Anything but a line feed that a terminal would act on. */
export const UNSAFE = /[^\P{Cc}\n]|[\p{Bidi_Control}\p{Zl}\p{Zp}]/u;

export const HOSTILE = '\x1b[31m\x9b\u202e\u2028\x7f\0\'"`${1}\\ */\n';

/** Runs the command in this process. `input` is the chunks of its standard input. */
export async function epserde(args, { input = [], isTTY = false, env = {} } = {}) {
  const result = { stdout: '', stderr: '' };
  const binary = [];
  const stream = (name) => ({
    isTTY,
    write(text, done) {
      if (typeof text === 'string') result[name] += text;
      else binary.push(text);
      done?.();
    },
  });
  const stdin = Readable.from(input.map((chunk) => Buffer.from(chunk)));
  result.status = await run(args, {
    stdin,
    stdout: stream('stdout'),
    stderr: stream('stderr'),
    env,
  });
  return binary.length > 0 ? { ...result, bytes: Buffer.concat(binary) } : result;
}

/** The output of a command that must succeed. */
export async function output(...args) {
  const { status, stdout, stderr } = await epserde(args);
  assert.equal(status, 0, stderr);
  return stdout;
}

/** The command must end with this status, no data, and one line that matches. */
export async function assertRefused(args, expectedStatus, pattern, options) {
  const { status, stdout, stderr } = await epserde(args, options);
  assert.match(stderr, /^epserde: .*\n$/);
  assert.match(stderr, pattern);
  assert.doesNotMatch(stderr, UNSAFE);
  assert.deepEqual({ status, stdout }, { status: expectedStatus, stdout: '' });
}

/** A module whose exports are the types that `define(eps)` returns. */
export function typesModule(define) {
  return `import * as eps from '${import.meta.resolve('epserde')}'; export default (${define})(eps);`;
}
