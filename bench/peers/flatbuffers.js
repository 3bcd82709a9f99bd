// flatc is not on npm, so this generates what it would: straight-line calls to the runtime for each table.

const SCALARS = {
  u32: { size: 4, add: 'Int32', read: 'buffer.readUint32', absent: '0' },
  f64: { size: 8, add: 'Float64', read: 'buffer.readFloat64', absent: '0' },
  bool: { size: 1, add: 'Int8', read: '!!buffer.readInt8', absent: 'false' },
};

const scalarOf = (schema) => (typeof schema === 'string' ? SCALARS[schema] : undefined);

function vectorBodies(item, functions) {
  const scalar = scalarOf(item);
  const size = scalar?.size ?? 4;
  const { write, read } = accessors(item, functions);
  return [
    `const items = ${scalar ? 'value' : `value.map((item) => ${write}(item))`};
    builder.startVector(${size}, items.length, ${size});
    for (let i = items.length - 1; i >= 0; i--) builder.add${scalar?.add ?? 'Offset'}(items[i]);
    return builder.endVector();`,
    `const start = buffer.__vector(at), items = new Array(buffer.__vector_len(at));
    for (let i = 0; i < items.length; i++) items[i] = ${read}(start + ${size} * i);
    return items;`,
  ];
}

function tableBodies(schema, functions) {
  const fields = Object.entries(schema).map(([name, field], slot) => {
    const scalar = scalarOf(field);
    const { write, read } = accessors(field, functions);
    return {
      prepare: `const ${name} = ${scalar ? '+' : write}(value.${name});`,
      add: `builder.addField${scalar?.add ?? 'Offset'}(${slot}, ${name}, 0);`,
      get: `${name}: (offset = buffer.__offset(table, ${4 + 2 * slot})) ? ${read}(table + offset) : ${scalar?.absent ?? 'null'},`,
    };
  });
  const all = (part) => fields.map((field) => field[part]).join('\n');
  return [
    `${all('prepare')} builder.startObject(${fields.length}); ${all('add')} return builder.endObject();`,
    `const table = buffer.__indirect(at); let offset; return { ${all('get')} };`,
  ];
}

/** The names of the functions that write and read a schema. Their source is added to `functions`. */
function accessors(schema, functions) {
  if (schema === 'string') return { write: 'builder.createString', read: 'buffer.__string' };
  if (scalarOf(schema)) return { read: scalarOf(schema).read };
  const [writeBody, readBody] = Array.isArray(schema)
    ? vectorBodies(schema[0], functions)
    : tableBodies(schema, functions);
  const [write, read] = [`write${functions.length}`, `read${functions.length}`];
  functions.push(`function ${write}(value) { ${writeBody} } function ${read}(at) { ${readBody} }`);
  return { write, read };
}

export function flatBuffersCodec({ Builder, ByteBuffer }, schema) {
  const functions = [];
  const { write, read } = accessors({ records: [schema] }, functions);
  const source = `let buffer; ${functions.join('\n')}
    return {
      encode(records) { builder.clear(); builder.finish(${write}({ records })); return builder.asUint8Array(); },
      decode(bytes) { buffer = new ByteBuffer(bytes); return ${read}(0).records; },
    };`;
  return new Function('builder', 'ByteBuffer', source)(new Builder(), ByteBuffer);
}
