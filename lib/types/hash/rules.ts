// The ways in which releases of the Rust crate hash a type differently. The hashers read these
// rules and know no version number; format/v1/dialects.ts has those of the older releases.

/** What the type hash digests. */
export interface TypeRules {
  /** Const parameters: not at all; all values and then all names; or each with its name and type. */
  readonly constants: 'none' | 'valuesThenNames' | 'described';
  readonly modulePaths: boolean;
  readonly discriminants: boolean;
  /** What comes before a tuple's members, and what after them. */
  readonly tupleMarks: readonly [open: string, close?: string];
  /**
   * Where the serialization type boxes a `Vec` or a `String`. `outermost` is at the root, in an
   * `Option` there, and in a field whose type is a parameter.
   */
  readonly boxing: 'nowhere' | 'outermost' | 'everywhere';
  /** A type argument that is boxed in a field is boxed in the owner's `PhantomData` too. */
  readonly boxesPhantomArguments: boolean;
  /** The labels of types that are not boxed. */
  readonly vecLabel: string;
  readonly stringLabel: string;
  readonly sliceReferenceLabel: string;
}

/**
 * What the alignment hash digests. `whole` is the padding and size of a value in Rust's memory.
 * Parts that are `fresh` start at a private offset of 0; those that `reset` set the running one to 0.
 */
export interface AlignRules {
  readonly array: 'whole' | 'item';
  readonly tuple: 'dropsPadding' | 'keepsPadding';
  /** The items of vectors, and the fields of deep-copy structs. */
  readonly deepParts: 'reset' | 'fresh';
  /** The fields of one variant of a deep-copy enum. */
  readonly variants: 'resetOnce' | 'fresh';
  /** The running offset after a zero-copy struct or enum. */
  readonly imageEnd: 'lastField' | 'size';
  readonly range: 'whole' | 'wholeIndexTwice' | 'indexTwice' | 'storedFields';
  readonly Option: Payloads;
  readonly Result: Payloads;
  readonly Bound: Payloads;
  readonly ControlFlow: Payloads;
  /** `repr` attributes are hashed in the order of the source, which a type does not record. */
  readonly reprOrder: 'source' | 'sourceReversed' | 'sorted';
}

type Payloads = 'none' | 'fresh' | 'reset' | 'afterWhole';

export interface HashRules {
  readonly type: TypeRules;
  readonly align: AlignRules;
  /** A `RangeInclusive` ends in a bool, which the alignment hash counts. */
  readonly body: { readonly exhaustedFlag: boolean };
}

/** Those of format 2. */
export const CURRENT_RULES: HashRules = {
  type: {
    constants: 'described',
    modulePaths: true,
    discriminants: true,
    tupleMarks: ['(', ')'],
    boxing: 'everywhere',
    boxesPhantomArguments: true,
    vecLabel: 'Vec',
    stringLabel: 'String',
    sliceReferenceLabel: '&[]',
  },
  align: {
    array: 'item',
    tuple: 'keepsPadding',
    deepParts: 'fresh',
    variants: 'fresh',
    imageEnd: 'size',
    range: 'storedFields',
    Option: 'fresh',
    Result: 'fresh',
    Bound: 'fresh',
    ControlFlow: 'fresh',
    reprOrder: 'sorted',
  },
  body: { exhaustedFlag: false },
};
