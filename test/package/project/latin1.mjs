// Stores text that fits Latin-1 until the code that writes it is optimized.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';

const Texts = eps.vec(eps.string);
const texts = Array.from({ length: 50_000 }, (_, i) => JSON.parse(`"${'Zürich '.repeat(40)}${i}"`));
Texts.store('texts.eps', texts);
assert.ok(Texts.loadFull('texts.eps').every((text, i) => text === texts[i]));

// The program's own calls optimize Buffer.from, which names and paths would go through. V8 does
// that on another thread, which takes longer on a busy machine.
for (let i = 0; i < 2e7; i++) if (Buffer.from('é').length === 1) break;
assert.equal(Buffer.from('é').length, 1, 'this Node does not have the fault');
eps.store('Zürich.eps', { größe: 1 });
assert.ok(fs.readdirSync('.').includes('Zürich.eps'));
assert.deepEqual(eps.loadFull('Zürich.eps'), { größe: 1 });
