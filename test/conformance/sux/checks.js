import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { defaultBytes } from '../../sux/support.js';

function assertSameBytes(ours, file, what) {
  const theirs = fs.readFileSync(file);
  if (theirs.equals(ours)) return;
  const offset = theirs.findIndex((byte, i) => byte !== ours[i]);
  assert.fail(
    `${what} has ${ours.length} bytes and Rust's file ${theirs.length}; they part at ${offset}`,
  );
}

/** The crate leaves random bits after a filter's last value, where we write zeros. */
function takeStrayBits(ours, file, type) {
  const theirs = fs.readFileSync(file);
  // After the words come a width, a mask, a length and a mask, and in sux 0.12 four bytes more.
  const end = theirs.length - (type.typeName.includes('VFunc') ? 36 : 32);
  for (let at = end - 16; at < end; at++) ours[at] |= theirs[at];
}

function assertUnsupported(file, name) {
  const message = RegExp(`holds sux's ${name}, which is unsupported`);
  const verify = (path) => eps.verify(path, { acceptStructureOnly: true });
  for (const open of [eps.mmap, eps.loadFull, eps.typeOf, verify]) {
    assert.throws(() => open(file), { code: 'ERR_EPSERDE_UNKNOWN_TYPE', message });
  }
}

/** Judges us by a file that Rust wrote. Returns our own structure and its type, if we have a class. */
export function checkCase({ type: declared, format, input, build, verify, ...traits }, file) {
  if (traits.unsupported) return assertUnsupported(file, traits.unsupported);
  const recognized = eps.typeOf(file);
  const type = declared ?? recognized;
  eps.verify(file, { acceptStructureOnly: true });
  const mapped = recognized.mmap(file);
  verify(mapped.uncase(), input);
  const again = traits.isNested
    ? recognized.serialize(mapped.uncase(), { format })
    : defaultBytes(mapped.uncase());
  if (traits.hasStrayBits) takeStrayBits(again, file, type);
  assertSameBytes(again, file, 'the structure, stored again,');
  const clone = mapped.uncase().clone?.();
  mapped.close();
  if (clone !== undefined)
    assert(defaultBytes(clone).equals(defaultBytes(recognized.loadFull(file))));
  verify(type.loadFull(file), input);
  const built = build(input);
  const bytes = type.serialize(built, { format });
  if (traits.hasManySolutions) {
    assert.equal(type.typeName, eps.readHeader(file).typeName);
    verify(type.deserializeEps(bytes), input);
  } else {
    assertSameBytes(bytes, file, 'what we build');
  }
  return { type, built };
}
