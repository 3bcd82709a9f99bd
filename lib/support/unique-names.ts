/** Hands out names that differ from each other and from those already taken: `a`, `a2`, `a3`. */
export class UniqueNames {
  readonly #taken: Set<string>;
  readonly #outer: ReadonlySet<string> | undefined;
  readonly #lastNumbers = new Map<string, number>();

  /** The names of `outer` are taken too, and are not copied. */
  constructor(taken: Iterable<string>, outer?: ReadonlySet<string>) {
    this.#taken = new Set(taken);
    this.#outer = outer;
  }

  claim(base: string): string {
    let [name, number] = [base, this.#lastNumbers.get(base) ?? 1];
    while (this.#taken.has(name) || this.#outer?.has(name)) name = `${base}${++number}`;
    this.#taken.add(name);
    this.#lastNumbers.set(base, number);
    return name;
  }
}
