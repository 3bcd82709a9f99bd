// The first byte of the input chooses the size of pieces, and the rest is the text. A plain parser
// judges how it is split. Packing it must give a sound table that no size changes, or a refusal.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import * as eps from 'epserde';
import { QuotingFault, piecesOf } from '#lib/cli/pack/csv/pieces.js';
import { csvTable } from '#lib/cli/pack/csv/table.js';
import { InputText } from '#lib/cli/pack/input-text.js';
import { Progress } from '#lib/cli/progress.js';
import { store } from '#lib/node/files/store.js';
import { attempt, isRefusal } from '../../damage/examine.js';
import { bytesOf } from '../../support/bytes.js';

export const MEASURED = /^cli.pack.(csv|cells)/;
export const WORDS = [
  ...String.raw`"" "," sep=; __proto__ # Total NA \N true -0 +1 007 1e5 1e+999 1,234 1.234,5 NaN -inf
  9007199254740993 0.1234567890123456789 2024-02-29 T23:59:59.9999 +05:30 1/2/24 Jan PM é €`.split(
    /\s+/,
  ),
  '\r\n',
  '\t',
];

const progress = new Progress({ stderr: {}, env: {} });

export function makeSeeds() {
  const texts = [
    'id,name,price,ok\n1,"a ""b""\nc",1.5,true\n2,,-3e-2,FALSE\n',
    'Title;;\r\n\r\nat;n;n\r\n2024-01-31 10:20Z;1.234,5;9007199254740993\r\n;NA\r\n',
    '# note\na\tb\n"x" y\t31.01.2024\n',
    'sep=|\na | b\n1 | "x"\n',
  ];
  const inputs = [...texts.map((text) => Buffer.from(text)), Buffer.from('a\n\xe9\x80', 'latin1')];
  return inputs.flatMap((bytes) => [0, 20].map((size) => bytesOf([size], bytes)));
}

const CELL = /(?: *"((?:[^"]|"")*)" *|(?! *")([^,\r\n]*))(,|\r\n?|\n|$)/y;

/** Each row with its line, or `undefined` if the quotes are wrong. */
function referenceRows(csv) {
  const rows = [];
  for (let at = 0; at < csv.length;) {
    const row = { line: csv.slice(0, at).split(/\r\n?|\n/).length, cells: [] };
    for (let end = ','; end === ','; at = CELL.lastIndex) {
      CELL.lastIndex = at;
      const match = CELL.exec(csv);
      if (match === null) return undefined;
      row.cells.push(match[2] ?? match[1].replaceAll('""', '"'));
      end = match[3];
    }
    rows.push(row);
  }
  return rows;
}

function withText(content, file, use) {
  fs.writeFileSync(file, content);
  const text = new InputText(file, fs.openSync(file, 'r'), 0);
  try {
    return use(text);
  } finally {
    text.close();
  }
}

export function assertReadsAsReference(csv, size, file) {
  const dialect = { encoding: 'UTF-8', delimiter: ',', hasQuoting: true, isPadded: false };
  const read = (text) =>
    [...piecesOf(text, { offset: 0, line: 1 }, dialect, size)].flatMap((piece) =>
      piece.rows.map((cells, i) => ({ line: piece.lineOf(i), cells })),
    );
  const expected = referenceRows(csv);
  if (expected === undefined) assert.throws(() => withText(csv, file, read), QuotingFault);
  else assert.deepEqual(withText(csv, file, read), expected);
}

export function test(input, folder) {
  const [size, bytes] = [1 + (input[0] ?? 0), Buffer.from(input.subarray(1))];
  const [csv, output] = [path.join(folder, 'in.csv'), path.join(folder, 'out.eps')];
  assertReadsAsReference(bytes.toString(), size, csv);
  withText(bytes, csv, (text) => {
    const options = { index: [], columnTypes: new Map(), progress };
    const [table, whole] = [size, undefined].map((pieceBytes) =>
      attempt(() => csvTable(text, { ...options, pieceBytes })),
    );
    assert.equal(isRefusal(table), isRefusal(whole));
    if (isRefusal(table)) return assert.match(table.message, /line \d+|no header or row/);
    assert.deepEqual([table.notes, table.remarks], [whole.notes, whole.remarks]);
    store(output, table.type, table.rows, {});
    eps.verify(output);
    const rows = eps.loadFull(output);
    assert.equal(rows.length, table.length);
    // The rows of a CSV file hold the milliseconds of their dates.
    const asGiven = (row) =>
      Object.entries(row).map(([name, cell]) => [
        name,
        cell instanceof Date ? cell.getTime() : cell,
      ]);
    assert.deepEqual(rows.map(asGiven), Array.from(whole.rows, Object.entries));
  });
}
