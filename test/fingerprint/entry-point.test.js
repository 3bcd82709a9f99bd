import assert from 'node:assert/strict';
import fs from 'node:fs';

/** The packages that a module imports, itself or through its relative imports. */
function packagesOf(entryPoint) {
  const modules = new Set([import.meta.resolve(entryPoint)]);
  const packages = new Set();
  for (const module of modules) {
    const source = fs.readFileSync(new URL(module), 'utf8');
    for (const [, specifier] of source.matchAll(/^(?:import|export) [^;]*?from '(.+)';$/gm)) {
      if (specifier.startsWith('.')) modules.add(new URL(specifier, module).href);
      else if (!specifier.startsWith('node:')) packages.add(specifier);
    }
  }
  return [...packages];
}

describe('Keccak @once', () => {
  it('is loaded by epserde/fingerprint, and not by the main entry point', () => {
    assert.ok(packagesOf('#lib/fingerprint/index.js').includes('@noble/hashes/sha3.js'));
    assert.ok(!packagesOf('#lib/index.js').includes('@noble/hashes/sha3.js'));
  });
});
