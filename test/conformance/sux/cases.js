// Each case is a structure of one version of sux, built from one input. `rust/` has the same names.
import {
  BitFieldVec,
  BitVec,
  CountBitVec,
  DCF,
  EF,
  EfDict,
  EfSeq,
  EliasFano,
  Rank9,
  RearCodedList,
  SelectAdapt,
  SelectAdaptConst,
  SelectFixed1,
  SelectFixed2,
  SelectZeroAdapt,
  SelectZeroAdaptConst,
  SelectZeroFixed1,
  SelectZeroFixed2,
} from 'epserde/sux';
import {
  assertBits,
  assertFields,
  assertMonotone,
  assertStrings,
  bitVecOf,
} from '../../sux/plain-data.js';
import { staticFunctions } from './function-cases.js';
import {
  BITS,
  FIELDS,
  HUGE_BITS,
  SORTED,
  UNSORTED,
  VALUES,
  narrowFields,
  narrowValues,
} from './inputs.js';
import { lists } from './list-cases.js';

/** The version of ε-serde that each version of sux is built with. */
const FORMATS = {
  '0.15.4': '0.13',
  '0.14.0': '0.12',
  '0.12.3': '0.12',
  '0.7.4': '0.8',
  '0.4.6': '0.6',
  '0.3.1': '0.4',
};

const sampling = (log2PerInventory, log2WordsPerSubinventory) => ({
  log2PerInventory,
  log2WordsPerSubinventory,
});

function bits(type, queries = [], wrap = (vector) => vector) {
  return {
    inputs: BITS,
    type,
    build: (input) => wrap(bitVecOf(input)),
    verify: (structure, input) => assertBits(structure, input, queries),
  };
}

function selector(Selector, sux) {
  const query = Selector.name.includes('Zero') ? 'selectZero' : 'select';
  return bits(Selector.type({ sux }), [query], (vector) => Selector.from(vector));
}

function both(sux, [Ones, onesOptions], [Zeros, zerosOptions]) {
  const type = Zeros.type({ bits: Ones.type({ sux, ...onesOptions }), ...zerosOptions });
  const wrap = (vector) => Zeros.from(Ones.from(vector, onesOptions), zerosOptions);
  return bits(type, ['select', 'selectZero'], wrap);
}

function fields(inputs, options) {
  return {
    inputs,
    type: BitFieldVec.type(options),
    build: ({ values, parameter }) => BitFieldVec.from(values, { bitWidth: parameter }),
    verify: (vector, { values }) => assertFields(vector, values),
  };
}

function eliasFano(options, selectors) {
  return {
    inputs: VALUES,
    type: EliasFano.type(options),
    build: ({ values, parameter }) => EliasFano.from(values, { upperBound: parameter, selectors }),
    verify: (list, { values }) => assertMonotone(list, values),
  };
}

function strings(inputs, options) {
  const { bytes } = options;
  const itemOf = (string) => (bytes ? new TextEncoder().encode(string) : string);
  return {
    inputs,
    type: RearCodedList.type(options),
    build: ({ items, ratio }) => RearCodedList.from(items.map(itemOf), { ratio, bytes }),
    verify: (list, { items }) => assertStrings(list, items, itemOf),
  };
}

function everyVersion(sux) {
  return {
    'bit-vec': bits(BitVec.type({ sux })),
    counted: bits(CountBitVec.type({ sux }), [], (vector) => CountBitVec.from(vector)),
    fields: fields(FIELDS, { sux }),
    'ef-seq-dict': eliasFano({ sux }),
    sorted: strings(SORTED, { sux }),
    unsorted: strings(UNSORTED, { sux, sorted: false }),
  };
}

function fixed(sux) {
  return {
    fixed1: selector(SelectFixed1, sux),
    'zero-fixed1': selector(SelectZeroFixed1, sux),
    'both-fixed1': both(
      sux,
      [SelectFixed1, { log2PerInventory: 3 }],
      [SelectZeroFixed1, { log2PerInventory: 5 }],
    ),
    fixed2: selector(SelectFixed2, sux),
    'zero-fixed2': selector(SelectZeroFixed2, sux),
    // Not with one word a subinventory: after a wide span, the crate then overwrites the next record.
    'both-fixed2': both(sux, [SelectFixed2, sampling(7, 1)], [SelectZeroFixed2, sampling(5, 1)]),
    'ef-plain': eliasFano({ highBits: CountBitVec.type() }),
    'ef-fixed1': eliasFano({ highBits: SelectFixed1.type() }, (high) => SelectFixed1.from(high)),
    'webgraph-ef': eliasFano({ highBits: SelectFixed2.type({ log2PerInventory: 8 }) }),
  };
}

function adaptive(sux, minor) {
  const high = BitVec.type({ sux, boxed: true });
  return {
    rank9: bits(Rank9.type({ sux }), ['rank'], (vector) => Rank9.from(vector)),
    const: selector(SelectAdaptConst, sux),
    'zero-const': selector(SelectZeroAdaptConst, sux),
    'both-const': both(
      sux,
      [SelectAdaptConst, sampling(7, 1)],
      [SelectZeroAdaptConst, sampling(6, 0)],
    ),
    // Only a file can give this type, so it is written with the one recognised in Rust's.
    'counted-const': bits(undefined, ['select']),
    stack: bits(
      SelectZeroAdapt.type({ bits: SelectAdapt.type({ bits: Rank9.type({ sux }) }) }),
      ['rank', 'select', 'selectZero'],
      (vector) =>
        SelectZeroAdapt.from(SelectAdapt.from(Rank9.from(vector), sampling(7, 0)), sampling(5, 0)),
    ),
    'ef-plain': eliasFano({ highBits: high }, (vector) => vector),
    'ef-seq': { ...eliasFano({}), type: EfSeq({ sux }) },
    'ef-dict': { ...eliasFano({}), type: EfDict({ sux }) },
    'webgraph-ef': { ...eliasFano({}), type: EF({ sux }) },
    'webgraph-dcf': { ...eliasFano({}), type: DCF({ sux }) },
    ...(minor >= 10 && { bytes: strings(SORTED, { sux, bytes: true }) }),
    ...(minor >= 14 && {
      'unaligned-bits': bits(BitVec.type({ sux, word: 'u64', unaligned: true })),
    }),
    ...(minor >= 15 && {
      fitted: selector(SelectAdapt, sux),
      'fitted-zero': selector(SelectZeroAdapt, sux),
    }),
  };
}

function narrow(sux, minor) {
  const { empty, small, few } = BITS;
  const structures = {
    ...((minor === 12 || minor === 15) && {
      'fields-u16': fields(narrowFields(16), { sux, word: 'u16' }),
    }),
    ...(minor === 15 && {
      'bits-u8': { ...bits(BitVec.type({ word: 'u8' })), inputs: { empty, small, few } },
      'bits-u32': { ...bits(BitVec.type({ word: 'u32' })), inputs: { empty, small, few } },
      'fields-u8': fields(narrowFields(8), { word: 'u8' }),
      'fields-u32': fields(narrowFields(32), { word: 'u32', unaligned: true }),
      'ef-u8': { ...eliasFano({ word: 'u8' }), inputs: narrowValues(8) },
      'ef-u16': { ...eliasFano({ word: 'u16' }), inputs: narrowValues(16) },
      'ef-u32': { ...eliasFano({ word: 'u32' }), inputs: narrowValues(32) },
    }),
  };
  for (const each of Object.values(structures)) each.program = 'functions';
  return structures;
}

const HUGE_CASES = [
  '0.15.4/const',
  '0.15.4/zero-const',
  '0.15.4/rank9',
  '0.12.3/const',
  '0.3.1/fixed1',
  '0.3.1/fixed2',
];

/** What the crate itself cannot build or read. */
function isImpossible(minor, structure, input) {
  // The iterator of sux 0.12.3 and 0.14.0 overflows a shift at the width of a word.
  if (input === 'width-64' && structure === 'fields') return minor === 12 || minor === 14;
  if (input === 'full') return minor === 12;
  if (input === 'bounded-empty') return minor < 12;
  return input === 'largest' && minor >= 14 && structure.startsWith('webgraph');
}

/** The small files of every version, and the edge cases of the newest and the oldest. */
function isCommitted(minor, structure, input) {
  if (input === 'small' || input === 'shards') return true;
  if (minor !== 15 && minor !== 3) return input === 'empty' && structure === 'ef-seq-dict';
  if (input === 'uneven') return /^(both|fitted|fixed2|stack)/.test(structure);
  return ['empty', 'largest', 'width-0', 'width-64'].includes(input);
}

export const cases = Object.entries(FORMATS).flatMap(([version, format]) => {
  const minor = Number(version.split('.')[1]);
  const structures = {
    ...everyVersion(version),
    ...(minor === 3 ? fixed(version) : adaptive(version, minor)),
    ...narrow(version, minor),
    ...staticFunctions(version),
    ...lists(version),
  };
  return Object.entries(structures).flatMap(([structure, { inputs, ...rest }]) =>
    Object.entries({ ...inputs, ...(HUGE_CASES.includes(`${version}/${structure}`) && HUGE_BITS) })
      .filter(([name]) => !isImpossible(minor, structure, name))
      .map(([name, input]) => ({
        program: minor === 3 ? 'fixed' : 'adaptive',
        ...rest,
        version,
        format,
        structure,
        input,
        name: `sux-${version}/${structure}.${name}.eps`,
        isCommitted: isCommitted(minor, structure, name),
      })),
  );
});
