import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';

// Each of these names is promised for good.
const PROMISED = JSON.parse(fs.readFileSync(new URL('exports.json', import.meta.url), 'utf8'));

describe('the public names @once', () => {
  let ts, checker, exported;
  before(async () => {
    const editor = await import('./editor.js');
    ({ ts } = editor);
    ({ checker, exported } = editor.entryPoints());
  });

  for (const [entryPoint, { values, types }] of Object.entries(PROMISED)) {
    it(`of ${entryPoint} are those promised, at run time and at compile time`, async () => {
      const name = entryPoint.split('/')[1] ?? 'index';
      const modules = [
        await import(entryPoint),
        await import(`#lib/${name === 'index' ? '' : `${name}/`}index.js`),
        createRequire(import.meta.url)(entryPoint),
      ];
      for (const module of modules) assert.deepEqual(Object.keys(module).toSorted(), values);
      assert.deepEqual(
        [...exported[entryPoint].keys()].toSorted(),
        [...values, ...types].toSorted(),
      );
    });
  }

  const isOurs = (node) => !node.getSourceFile().fileName.includes('/node_modules/');

  function isPublic(member) {
    const declaration = member.declarations?.[0];
    // Marks for inference, and the language's own protocols, have symbols for names.
    if (!declaration || !isOurs(declaration) || /^(#|__@)/.test(member.name)) return false;
    return !(
      ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier
    );
  }

  /** Own, inherited and static members. */
  function membersOf(symbol) {
    const { Type, Value } = ts.SymbolFlags;
    const types = [
      ...(symbol.flags & Type ? [checker.getDeclaredTypeOfSymbol(symbol)] : []),
      ...(symbol.flags & Value ? [checker.getTypeOfSymbol(symbol)] : []),
    ];
    return types.flatMap((type) => type.getProperties()).filter(isPublic);
  }

  it('have doc comments, and so have their members', () => {
    const bare = new Set();
    const check = (symbol) => {
      if (symbol.getDocumentationComment(checker).length > 0) return;
      const file = symbol.declarations[0].getSourceFile().fileName;
      bare.add(`${file.replace(/.*\/dist\/(.*)\.d\.ts/, 'lib/$1.ts')}: ${symbol.name}`);
    };
    const aliases = Object.values(exported).flatMap((symbols) => [...symbols.values()]);
    const symbols = aliases.map((alias) => checker.getAliasedSymbol(alias));
    const members = symbols.flatMap(membersOf);
    assert.ok(members.some(({ name }) => name === 'uncase'));
    [...symbols, ...members].forEach(check);
    assert.deepEqual([...bare].toSorted(), []);
  });
});
