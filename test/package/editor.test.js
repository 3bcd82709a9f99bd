import assert from 'node:assert/strict';

const TYPES = `const Point = eps.struct('geo::Point', { x: eps.f32, y: eps.f32 }, { zeroCopy: true });
  const Track = eps.struct('geo::Track', { name: eps.string, points: eps.vec(Point) });
  const Shape = eps.enum('geo::Shape', { Nothing: null, Dot: [Point] });
  const track = await remote.openRemote('u', { type: Track });
  const rows = await remote.openRemote('u', { type: eps.table({ id: eps.u32 }) });\n`;
const POINT = '{ x: number; y: number; }';

const HOVERS = [
  ['Point', `eps.Type<${POINT}, ${POINT}, ${POINT}, true>`],
  ["Track.loadFull('f')", `{ name: string; points: ${POINT}[]; }`],
  ["Track.mmap('f')", `eps.MemCase<{ name: string; points: eps.ZeroCopySeq<${POINT}>; }>`],
  ["Shape.loadFull('f')", `{ tag: "Nothing"; } | { tag: "Dot"; value: ${POINT}; }`],
  ["eps.map(eps.string, eps.u64).mmap('f').uncase()", 'eps.StoredMap<string, bigint>'],
  ["eps.option(sux.EliasFano.type()).loadFull('f')", 'sux.EliasFano | null'],
  ["track.at('points', 0)", `remote.RemotePart<${POINT} | undefined>`],
  ["track.at('points').slice(1).value()", `Promise<${POINT}[]>`],
  ["rows.where('id', { lt: 9 }).value()", 'Promise<{ id: number; }[]>'],
];

// The code, what is underlined, and the whole message.
const MISTAKES = [
  [
    "Track.store('f', { name: 'a', points: [{ x: 1, y: '2' }] })",
    'y',
    /^Type 'string' is not assignable to type 'number'\.$/,
  ],
  [
    "Track.store('f', { name: 'a', points: [{ x: 1 }] })",
    '{ x: 1 }',
    /^Property 'y' is missing in type '{ x: number; }' but required in type '{ x: number; y: number; }'\.$/,
  ],
  [
    "eps.vec(eps.string).store('f', ['a', 2])",
    '2',
    /^Type 'number' is not assignable to type 'string'\.$/,
  ],
  [
    "Shape.serialize({ tag: 'Line' })",
    'tag',
    /^Type '"Line"' is not assignable to type '[^']*"Dot"[^']*'\.$/,
  ],
  ["eps.struct('A', { x: 'u32' })", 'x', /^Type 'string' is not assignable to type 'AnyType'\.$/],
  [
    "eps.struct('A', {}, { zerocopy: true })",
    'zerocopy',
    /^.* Did you mean to write 'zeroCopy'\?$/,
  ],
  ["Track.mmap('f').name", 'name', /^Property 'name' does not exist on type 'MemCase<.*>'\.$/],
  [
    "rows.where('di', 1)",
    "'di'",
    /^Argument of type '"di"' is not assignable to parameter of type '"id"'\.$/,
  ],
];

describe('an editor with TypeScript 5 @once', () => {
  let editor;
  before(async () => {
    editor = await import('./editor.js');
  });

  it('takes `using` with no setting for it', () => {
    assert.deepEqual(editor.errorsOf(`${TYPES} using file = Track.mmap('f');`), []);
  });

  for (const [code, type] of HOVERS) {
    it(`shows the values of ${code}`, () => {
      const hover = editor.hoverOf(`${TYPES} const it = ${code}; it`);
      assert.equal(hover, `const it: ${type}`);
    });
  }

  for (const [code, at, message] of MISTAKES) {
    it(`points at the mistake in ${code}`, () => {
      const errors = editor.errorsOf(TYPES + code);
      assert.deepEqual(
        errors.map((error) => error.at),
        [at],
      );
      assert.match(errors[0].message, message);
    });
  }
});
