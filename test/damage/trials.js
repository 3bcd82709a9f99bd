// Every damaged file that is tried, in a fixed order. Each is made only when its turn comes.
import { splitFile } from '../support/trailer.js';
import { ANY_BOMBS } from './any-bombs.js';
import { AT_THE_LIMITS, BOMBS } from './bombs.js';
import { headerIn, seal, withFooterSum } from './forge.js';
import { describedSpecimens, makeSpecimens } from './specimens.js';
import { TABLE_BOMBS } from './table-bombs.js';

const FOOTER_BYTES = 40;
const ROW_BYTES = 16;

/** The lowest bit makes a length or a tag just wrong, and the others make it far off. */
function changesOf(bytes, at) {
  const byte = bytes[at];
  const far = [byte ^ 0x80, 0xff, byte ^ 0x20, 0, byte ^ 0x04][at % 5];
  return [byte ^ 1, far === byte || far === (byte ^ 1) ? byte ^ 0x42 : far];
}

function* changed(bytes, from = 0) {
  for (let at = from; at < bytes.length; at++) {
    for (const byte of changesOf(bytes, at))
      yield [`byte ${at} set to ${byte}`, () => Buffer.from(bytes).fill(byte, at, at + 1)];
  }
}

function* cuts(specimen) {
  const { bytes, hasTrailer } = specimen;
  const bodyEnd = hasTrailer ? splitFile(bytes).bare.length : bytes.length;
  for (let size = 0; size < bytes.length; size++) {
    const facts = { isCut: true, breaksSums: hasTrailer, passesForBare: size === bodyEnd };
    yield [`cut at ${size}`, () => ({ bytes: bytes.subarray(0, size), ...facts })];
  }
}

function* changes({ bytes, hasTrailer }) {
  for (const [title, make] of changed(bytes))
    yield [title, () => ({ bytes: make(), breaksSums: hasTrailer })];
}

/** Changes to the body, the index, the sums, the table and the footer that no checksum shows. */
function* sealedChanges({ bytes, hasTrailer }) {
  if (!hasTrailer) return;
  const { bare, sections } = splitFile(bytes);
  const { SUMS: _, ...others } = sections;
  for (const [title, make] of changed(bare, headerIn(bare).length))
    yield [`sealed, ${title}`, () => ({ bytes: seal(make(), others) })];
  for (const [tag, content] of Object.entries(sections)) {
    const withContent = (other) => ({ bytes: seal(bare, { ...sections, [tag]: other }) });
    if (tag === 'TYPE') continue;
    for (const [title, make] of changed(content))
      yield [`${tag} ${title}`, () => withContent(make())];
    for (let size = 0; size < content.length; size++)
      yield [`${tag} cut at ${size}`, () => withContent(content.subarray(0, size))];
  }
  const table = bytes.length - FOOTER_BYTES - ROW_BYTES * Object.keys(sections).length;
  for (const [title, make] of changed(bytes, table))
    yield [`footer sealed, ${title}`, () => ({ bytes: withFooterSum(make()) })];
  yield* movedBorders(bytes, table, Object.keys(sections).length);
}

/** One section's length grows by what the next one's loses, so that they still fill the trailer. */
function* movedBorders(bytes, table, count) {
  for (let row = 1; row < count; row++) {
    for (const shift of [-32n, -8n, -1n, 1n, 4n, 8n, 2n ** 32n]) {
      const make = () => {
        const copy = Buffer.from(bytes);
        for (const [at, change] of [
          [row - 1, shift],
          [row, -shift],
        ]) {
          const place = table + at * ROW_BYTES + 8;
          copy.writeBigInt64LE(copy.readBigInt64LE(place) + change, place);
        }
        return { bytes: withFooterSum(copy) };
      };
      yield [`section ${row} moved by ${shift}`, make];
    }
  }
}

const WRONG_VALUES = [undefined, null, true, -1, 0.5, 2 ** 53, '', '__proto__', [], {}];
const ROLES = [
  'map',
  'set',
  'dictionary',
  'date',
  'bigint',
  'Buffer',
  'Float16Array',
  'dynamic',
  'any',
  'table',
];
const UNHASHED = [{ asNumber: true }, { boxed: true }, { generics: [0, 0] }];

function* pathsIn(json, path = []) {
  if (typeof json !== 'object' || json === null) return;
  for (const [key, part] of Object.entries(json)) {
    yield [[...path, key], part];
    yield* pathsIn(part, [...path, key]);
  }
}

function replaced(json, [key, ...rest], value) {
  const copy = Array.isArray(json) ? [...json] : { ...json };
  copy[key] = rest.length === 0 ? value : replaced(json[key], rest, value);
  return copy;
}

/** The rows, with what refers to one of them referring to a transform of it. */
function withRole(rows, position, role) {
  const moved = (at) => (typeof at === 'number' && at >= position ? at + 1 : at);
  const renumbered = (row) => ({
    ...row,
    item: moved(row.item),
    ...Object.fromEntries(
      ['args', 'members', 'generics'].map((key) => [key, row[key]?.map(moved)]),
    ),
    fields: row.fields?.map((field) => field.with(1, moved(field[1]))),
    variants: row.variants?.map(renumbered),
  });
  const transform = { kind: 'transform', role, item: position };
  return [...rows.slice(0, position + 1), transform, ...rows.slice(position + 1).map(renumbered)];
}

/** Each member of the type's description made wrong, and lies that the header's hashes let pass. */
function* typeLies({ bytes, hasTrailer }) {
  if (!hasTrailer) return;
  const { bare, sections } = splitFile(bytes);
  const rows = JSON.parse(sections.TYPE);
  const lie = (title, make) => [
    `TYPE ${title}`,
    () => ({ bytes: seal(bare, { ...sections, TYPE: Buffer.from(JSON.stringify(make())) }) }),
  ];
  let turn = 0;
  for (const [path, part] of pathsIn(rows)) {
    const near = typeof part === 'number' ? [part + 1, part - 1] : [];
    for (const value of [...near, WRONG_VALUES[turn++ % WRONG_VALUES.length]])
      yield lie(`${path.join('.')} = ${JSON.stringify(value)}`, () => replaced(rows, path, value));
    if (path.at(-2) !== 'fields') continue;
    for (const extras of [{ key: '__proto__' }, { optional: true }])
      yield lie(`${path.join('.')} ${JSON.stringify(extras)}`, () =>
        replaced(rows, [...path, 2], extras),
      );
  }
  for (const [i, row] of rows.entries()) {
    for (const role of ROLES) yield lie(`${i} as ${role}`, () => withRole(rows, i, role));
    for (const members of UNHASHED)
      yield lie(`${i} ${JSON.stringify(members)}`, () => rows.with(i, { ...row, ...members }));
  }
}

/** Yields `{ family, title, make }`, where `make` gives a trial. It writes a file in `folder`. */
export function* allTrials(folder) {
  for (const [title, make] of Object.entries({ ...BOMBS, ...ANY_BOMBS, ...TABLE_BOMBS }))
    yield { family: 'bombs', title, make };
  for (const [title, make] of Object.entries(AT_THE_LIMITS))
    yield { family: 'at the limits', title, make: () => ({ ...make(), isSound: true }) };
  const specimens = Object.entries(makeSpecimens(folder));
  const everything = specimens.flatMap(([, group]) => group);
  const families = [
    ...specimens.flatMap(([name, group]) => [
      [`${name}: cut`, group, cuts],
      [`${name}: changed`, group, changes],
    ]),
    ['lies with right checksums', everything, sealedChanges],
    ['lies about the type', [...everything, ...describedSpecimens()], typeLies],
  ];
  for (const [family, group, damage] of families) {
    for (const specimen of group) {
      for (const [title, make] of damage(specimen))
        yield {
          family,
          title: `${specimen.name}, ${title}`,
          make: () => ({ specimen, ...make() }),
        };
    }
  }
}
