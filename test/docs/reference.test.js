import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';

const read = (name) => fs.readFileSync(new URL(name, import.meta.url), 'utf8');
const page = read('../../docs/reference.md');
const exported = JSON.parse(read('../package/exports.json'));

const SIGNATURES = /^```text\n.*?^```/gms;
const CODE = /^```text\n.*?^```|`[^`\n]+`/gms;

const sectionOf = (entryPoint) =>
  page.split(/^## /m).find((section) => section.startsWith(`${entryPoint}\n`));

function missing(names, text, pattern) {
  const code = text.match(pattern).join(' ');
  return names.filter((name) => !new RegExp(`\\b${name.replace('.', '\\.')}\\b`).test(code));
}

describe('the reference', () => {
  for (const [entryPoint, { values, types }] of Object.entries(exported)) {
    it(`has every export of ${entryPoint}`, () => {
      const prefix = entryPoint === 'epserde' ? 'eps.' : '';
      const names = [...values.map((name) => prefix + name), ...types];
      assert.deepEqual(missing(names, sectionOf(entryPoint), CODE), []);
    });
  }

  it('has a signature for every member of a type', () => {
    const members = Object.getOwnPropertyNames(Object.getPrototypeOf(eps.string))
      .filter((name) => name !== 'constructor')
      .map((name) => `T.${name}`);
    assert.ok(members.includes('T.mmap'));
    assert.deepEqual(missing(members, page, SIGNATURES), []);
  });

  it('begins each entry with its signatures, and ends it with a link to its guide', () => {
    const entries = page.split(/^(?=#{2,3} )/m).filter((entry) => entry.startsWith('### '));
    for (const entry of entries.filter((each) => !each.startsWith('### Options'))) {
      assert.match(entry, /^### .+\n\n```text\n[^]+\n(Types: .+ )?Guides?: .+\n+$/);
    }
  });
});
