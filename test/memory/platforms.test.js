import assert from 'node:assert/strict';
import vm from 'node:vm';
import * as node from '#lib/node/platform.js';
import * as web from '#lib/web/platform.js';

describe('what memSize asks of a platform', () => {
  it('is the same built-in class in Node and on the web', () => {
    const detached = new ArrayBuffer(8);
    structuredClone(detached, { transfer: [detached] });
    class Point {
      x = 0;
    }
    for (const [object, expected] of [
      [Object.create(Map.prototype), undefined],
      [new Map(), 'Map'],
      [vm.runInNewContext('new Map()'), 'Map'],
      [new (class extends Set {})(), 'Set'],
      [new ArrayBuffer(8), 'ArrayBuffer'],
      [new SharedArrayBuffer(8), 'ArrayBuffer'],
      [detached, 'ArrayBuffer'],
      [new Date(), 'Date'],
      [new RangeError(), 'Error'],
      [new Point(), undefined],
      [new Point(), undefined],
    ]) {
      for (const platform of [node, web]) assert.equal(platform.builtInClassOf(object), expected);
    }
  });

  it('tells a revoked proxy, which would throw at a touch', () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    for (const { isProxy } of [node, web])
      assert.deepEqual([isProxy(proxy), isProxy({})], [true, false]);
  });
});
