import * as eps from 'epserde';
import { Fields, MAX_FIELDS } from './fields.js';
import { Parameters } from './parameters.js';
import { INTEGER_NAMES, limitsOf, sampleInteger } from './scalars.js';

const CRATE = 'random';
const ALIGNMENTS = [1, 2, 4, 8, 16, 32, 128];

function attributes({ zeroCopy, align, packed, repr }) {
  if (!zeroCopy) return '#[derive(Epserde, Padding, Debug)] #[epserde(deep_copy)]';
  const hints = [
    'C',
    repr,
    align && `align(${align})`,
    packed && (packed === true ? 'packed' : `packed(${packed})`),
  ];
  return `#[derive(Epserde, Padding, Debug, Clone, Copy)] #[epserde(zero_copy)] #[repr(${hints.filter(Boolean).join(', ')})]`;
}

/** Adds the Rust declaration to `declarations`, and returns the type's name. */
function declare(declarations, keyword, options, rest) {
  const name = `Type${declarations.length}`;
  declarations.push(`${attributes(options)}\n${keyword} ${name}${rest}`);
  return name;
}

export function struct(dice, declarations, zeroCopy, makeItem) {
  const parameters = new Parameters(dice, zeroCopy);
  const fields = new Fields(
    dice,
    dice.oneIn(15) ? [] : dice.list(1, MAX_FIELDS, makeItem),
    parameters,
  );
  const holdsAligned = fields.items.some(({ refusesPacking }) => refusesPacking);
  const options = { zeroCopy, generics: parameters.generics };
  if (zeroCopy && dice.oneIn(4)) options.align = dice.pick(ALIGNMENTS);
  else if (zeroCopy && !holdsAligned && dice.oneIn(3))
    options.packed = dice.pick([true, true, 1, 2, 4, 8]);

  const terminator = fields.declaration.endsWith('}') ? '' : ';';
  const name = declare(
    declarations,
    'struct',
    options,
    parameters.declaration + fields.declaration + terminator,
  );
  return {
    rust: name + parameters.arguments,
    type: eps.struct(`${CRATE}::${name}`, fields.definition, options),
    isZeroCopy: zeroCopy,
    refusesPacking: holdsAligned || 'align' in options,
    sample() {
      const { rust, value } = fields.sample();
      return { rust: name + rust, value };
    },
  };
}

/** Explicit discriminants for some of the variants, such that no two variants end up equal. */
function chooseDiscriminants(dice, tags, integerName) {
  const explicit = {};
  const taken = new Set();
  let next = 0n;
  for (const tag of tags) {
    const isFree = () => !taken.has(next) && next <= limitsOf(integerName).max;
    if (dice.oneIn(2)) explicit[tag] = next = sampleInteger(dice, integerName);
    while (!isFree()) explicit[tag] = next = sampleInteger(dice, integerName);
    taken.add(next++);
  }
  return explicit;
}

function tagOptions(dice, tags, hasFields) {
  const options = {};
  if (dice.oneIn(6)) options.align = dice.pick(ALIGNMENTS);
  if (dice.oneIn(2)) options.repr = dice.pick(INTEGER_NAMES);
  // Rust allows discriminants beside fields only with an integer repr.
  if ((options.repr || !hasFields) && !dice.oneIn(3)) {
    options.discriminants = chooseDiscriminants(
      dice,
      tags,
      options.repr ?? dice.pick(['i32', 'u32', 'isize']),
    );
  }
  return options;
}

export function enumeration(dice, declarations, zeroCopy, makeItem) {
  const parameters = new Parameters(dice, zeroCopy);
  const maxFields = dice.pick([0, 2, 3]);
  const variants = dice.list(1, 4, (index) => ({
    tag: `V${index}`,
    fields: new Fields(dice, dice.list(0, maxFields, makeItem), parameters),
  }));
  const hasFields = variants.some(({ fields }) => fields.items.length > 0);
  const tags = variants.map(({ tag }) => tag);
  const options = {
    zeroCopy,
    generics: parameters.generics,
    ...(zeroCopy && tagOptions(dice, tags, hasFields)),
  };

  const body = variants.map(({ tag, fields }) => {
    const discriminant = options.discriminants?.[tag];
    return tag + fields.declaration + (discriminant === undefined ? '' : ` = ${discriminant}`);
  });
  const name = declare(
    declarations,
    'enum',
    options,
    `${parameters.declaration} { ${body.join(', ')} }`,
  );
  const definition = variants.map(({ tag, fields }) => [
    tag,
    fields.items.length > 0 ? fields.definition : null,
  ]);
  return {
    rust: name + parameters.arguments,
    type: eps.enum(`${CRATE}::${name}`, Object.fromEntries(definition), options),
    isZeroCopy: zeroCopy,
    sample() {
      const { tag, fields } = dice.pick(variants);
      if (fields.items.length === 0)
        return { rust: `${name}::${tag}`, value: hasFields ? { tag } : tag };
      const { rust, value } = fields.sample();
      const isNewtype = !fields.isNamed && fields.items.length === 1;
      return {
        rust: `${name}::${tag}${rust}`,
        value: { tag, value: isNewtype ? value[0] : value },
      };
    },
  };
}
