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

/** Judges us by a file that Rust wrote. Returns our own structure, and its type. */
export function checkCase({ type: declared, format, input, build, verify, ...traits }, file) {
  const recognized = eps.typeOf(file);
  const type = declared ?? recognized;
  eps.verify(file, { acceptStructureOnly: true });
  const mapped = recognized.mmap(file);
  verify(mapped.uncase(), input);
  const again = defaultBytes(mapped.uncase());
  if (traits.hasStrayBits) takeStrayBits(again, file, type);
  assertSameBytes(again, file, 'the structure, stored again,');
  mapped.close();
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
