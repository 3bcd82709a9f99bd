/** A kind of data that people give by mistake in the place of ε-serde's. */
export interface Lookalike {
  readonly name: string;
  readonly pattern: RegExp;
  /** What it is, and what to do about it. */
  readonly advice: string;
}

export const lookalike = (name: string, pattern: RegExp, advice: string): Lookalike => ({
  name,
  pattern,
  advice,
});
