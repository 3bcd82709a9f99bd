// The first byte of the input chooses the sizes of pieces, so that a small text takes the paths of a
// huge one. The rest is the text, and JSON.parse judges what becomes of it.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import * as eps from 'epserde';
import { asText } from '#lib/cli/pack/input-text.js';
import { openInput } from '#lib/cli/pack/open-input.js';
import { pack } from '#lib/cli/pack/pack.js';
import { Progress } from '#lib/cli/progress.js';
import { asRefusal, isRefusal } from '../../damage/examine.js';
import { dictionary, range } from '../../schemaless/values.js';
import { bytesOf } from '../../support/bytes.js';

export const MEASURED =
  /^cli.pack.(lexer|outline|parse-exactly|piece-reader|properties|lazy-value|streamed-value)/;
export const WORDS =
  String.raw`null true false "a": "__proto__": "0": [] {} ,[ ,{ -0 1e999 1E-7 0.5 .0 NaN -Infinity
  9007199254740993 -18446744073709551616 \ud800 \u00e9 \" \\ é 😀`.split(/\s+/);

/** The documented refusals of valid JSON. */
const EXCUSES = /too large/;

const host = { stderr: {}, env: {} };

export function makeSeeds() {
  const texts = [
    ...[
      range(9, (i) => ({ id: i, name: `n${i}`, tags: i % 2 ? [] : ['é'] })),
      dictionary(40, String),
    ],
    ...[{ a: [1, -2.5, null], b: { c: [[true], 'x\n'] } }, range(20, (i) => (i % 3 ? i : { i }))],
  ].flatMap((value) => [JSON.stringify(value), JSON.stringify(value, null, 1)]);
  texts.push('{"id":9007199254740993}\r\n{"id":1e3}\n[\n]\n"\\ud83d\\ude00"', '\ufeff[0]');
  const inputs = [...texts.map((text) => Buffer.from(text)), Buffer.from('\ufeff["é"]', 'utf16le')];
  return inputs.flatMap((bytes) => [0x00, 0x12, 0xff].map((sizes) => bytesOf([sizes], bytes)));
}

function decoded(bytes) {
  const [first, second] = bytes;
  let encoding = 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first < 0x80 && second === 0)) encoding = 'utf-16le';
  else if ((first === 0xfe && second === 0xff) || first === 0) encoding = 'utf-16be';
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

/** A string, a bracket, a number or a word, or any other character. */
const TOKEN = /"(?:[^"\\]|\\.)*"|[\w.+-]+|./gs;
const NUMBER_WORD = /^(?:NaN|-?Infinity)$/;
const MARK = 'a number that JSON lacks: ';

/** The values that JSON.parse finds, one after another; none if anything else is there. */
function valuesIn(bytes) {
  const values = [];
  let [pending, depth] = ['', 0];
  try {
    for (const [token] of decoded(bytes).matchAll(TOKEN)) {
      if (depth === 0 && ' \t\r\n\x1e'.includes(token)) continue;
      // In an array, it cannot pass for a key.
      pending += NUMBER_WORD.test(token) ? `["${MARK}${token}"]` : token;
      if (token === '[' || token === '{') depth++;
      else if (token === ']' || token === '}') depth--;
      if (depth > 0) continue;
      values.push(JSON.parse(pending));
      pending = '';
    }
  } catch {
    return [];
  }
  return pending === '' ? values : [];
}

/** Large integers are kept exactly, and so make bigints of their neighbours, -0 among them. */
function assertSame(stored, parsed) {
  const pairs = [[stored, parsed]];
  for (const [actual, expected] of pairs) {
    if (typeof actual === 'bigint')
      assert.ok(Number(actual) === expected, `${actual} is not ${expected}`);
    else if (typeof actual === 'number' && !Number.isFinite(actual))
      assert.deepEqual([MARK + actual], expected);
    else if (typeof expected !== 'object' || expected === null) assert.equal(actual, expected);
    else {
      assert.equal(Object.getPrototypeOf(actual), Object.getPrototypeOf(expected));
      assert.deepEqual(Object.keys(actual).toSorted(), Object.keys(expected).toSorted());
      for (const key of Object.keys(expected)) pairs.push([actual[key], expected[key]]);
    }
  }
}

async function packFile(input, output, sizes) {
  const progress = new Progress(host);
  const text = await asText(await openInput(input, host, progress), progress);
  return pack(text, output, { sizes, progress }).finally(() => text.close());
}

export async function test(input, folder) {
  const [choice = 0] = input;
  const sizes = { batchBytes: 1 + (choice >> 4) ** 2, wholeBytes: (choice & 15) ** 3 };
  sizes.streamedBytes = sizes.wholeBytes * (1 + (choice & 1));
  const [json, output] = [path.join(folder, 'in.json'), path.join(folder, 'out.eps')];
  fs.writeFileSync(json, input.subarray(1));
  const outcome = await packFile(json, output, sizes).catch(asRefusal);
  const values = valuesIn(input.subarray(1));
  if (isRefusal(outcome)) {
    if (values.length > 0) assert.match(outcome.message, EXCUSES);
    return;
  }
  assert.ok(values.length > 0, 'pack took what JSON.parse refuses');
  eps.verify(output);
  assertSame(
    eps.loadFull(output),
    values.length === 1 && !decoded(input.subarray(1)).includes('\x1e') ? values[0] : values,
  );
}
