// Irregular data: any value that no ordinary type fits, as tagged bytes inside a struct.

import { defineArray, defineScalar, defineTransform, defineVec } from '../../types/define.js';
import { defineStruct } from '../../types/derive.js';
import type { Conversion, Description } from '../../types/description.js';
import { OWN_CRATE } from '../../types/identifier.js';
import { checkDynamic } from './check.js';
import { Cursor, damagedValue } from './cursor.js';
import { decodeWhole } from './decode.js';
import { encodeDynamic } from './encode.js';
import { DynamicView } from './view.js';

const NO_WORDS = new BigUint64Array(0);

/** A container's tag, size and count. */
const CONTAINER_HEAD_BYTES = 10;

/** With `aligned` it costs some padding, and typed arrays inside it can be views of the file. */
export function defineDynamic(aligned: boolean): Description {
  const fields = [{ key: 'bytes', type: defineVec(defineScalar('u8')) }];
  if (aligned) fields.unshift({ key: 'align', type: defineArray(defineScalar('u64'), 0) });
  const name = `${OWN_CRATE}::${aligned ? 'AlignedDynamic' : 'Dynamic'}`;
  const conversion: Conversion = {
    role: 'dynamic',
    label: 'Dynamic',
    typeScript: () => 'unknown',
    encodedLength(size, firstBytes) {
      const cursor = new Cursor(firstBytes(CONTAINER_HEAD_BYTES));
      return size > 0 && cursor.isContainer(0) ? cursor.container(0, size).count : undefined;
    },
    encode: (value: unknown): unknown => ({ align: NO_WORDS, bytes: encodeDynamic(value) }),
    decode: ({ bytes }: { bytes: Uint8Array }): unknown => {
      const cursor = new Cursor(bytes, true);
      if (cursor.endOf(0, bytes.length) !== bytes.length) throw damagedValue();
      return decodeWhole(cursor, 0, bytes.length, true);
    },
    view: ({ bytes }: { bytes: Uint8Array }, file: string | undefined): unknown =>
      new DynamicView(bytes, file).valueAt(0, bytes.length),
    verify: checkDynamic,
  };
  return defineTransform(defineStruct(name, { fields, positional: false }), conversion, true);
}

export function reviveDynamic(stored: Description): Description {
  return defineDynamic(stored.kind === 'struct' && stored.fields.length > 1);
}
