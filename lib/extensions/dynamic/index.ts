// Irregular data: any value that no ordinary type fits, as tagged bytes inside a struct.

import { defineArray, defineScalar, defineVec } from '../../types/define.js';
import { defineStruct } from '../../types/derive.js';
import type { Description, Transform } from '../../types/description.js';
import { OWN_CRATE } from '../../types/identifier.js';
import { type Reading, completed, defineReadable } from '../halves.js';
import { checkDynamic } from './check.js';
import { Cursor, damagedValue } from './cursor.js';
import { decodeWhole } from './decode.js';
import { encodeDynamic } from './encode.js';
import { DynamicView } from './view.js';

const NO_WORDS = /* @__PURE__ */ new BigUint64Array(0);

/** A container's tag, size and count. */
const CONTAINER_HEAD_BYTES = 10;

function readable(aligned: boolean): Transform {
  const fields = [{ key: 'bytes', type: defineVec(defineScalar('u8')) }];
  if (aligned) fields.unshift({ key: 'align', type: defineArray(defineScalar('u64'), 0) });
  const name = `${OWN_CRATE}::${aligned ? 'AlignedDynamic' : 'Dynamic'}`;
  const reading: Reading = {
    role: 'dynamic',
    decode: ({ bytes }: { bytes: Uint8Array }): unknown => {
      const cursor = new Cursor(bytes);
      if (cursor.endOf(0, bytes.length) !== bytes.length) throw damagedValue();
      return decodeWhole(cursor, 0, bytes.length, true);
    },
    view: ({ bytes }: { bytes: Uint8Array }, file, _readOnly, owner): unknown =>
      new DynamicView(new Cursor(bytes, owner), file).valueAt(0, bytes.length, false),
  };
  return defineReadable(defineStruct(name, { fields, positional: false }), reading, true);
}

/** With `aligned` it costs some padding, and its typed arrays stay aligned wherever it is stored again. */
export function defineDynamic(aligned: boolean): Description {
  return completed(readable(aligned), {
    label: 'Dynamic',
    typeScript: () => 'unknown',
    encodedLength(size, firstBytes) {
      const cursor = new Cursor(firstBytes(CONTAINER_HEAD_BYTES));
      return size > 0 && cursor.isContainer(0) ? cursor.container(0, size).count : undefined;
    },
    // The bytes come after their length, which takes eight and so leaves their alignment as it is.
    encode: (value: unknown, offset: number = 0): unknown => ({
      align: NO_WORDS,
      bytes: encodeDynamic(value, aligned ? 0 : offset % 8),
    }),
    verify: checkDynamic,
  });
}

function isAligned(stored: Description): boolean {
  return stored.kind === 'struct' && stored.fields.length > 1;
}

export function readableDynamic(stored: Description): Description {
  return readable(isAligned(stored));
}

export function reviveDynamic(stored: Description): Description {
  return defineDynamic(isAligned(stored));
}
