import { createHash } from 'node:crypto';

/** Random choices that depend on nothing but the seed. */
export class Dice {
  #seed;
  #throws = 0;

  constructor(seed) {
    this.#seed = seed;
  }

  /** A bigint of up to 256 random bits. */
  bits(count) {
    const digest = createHash('sha256').update(`${this.#seed}:${this.#throws++}`).digest('hex');
    return BigInt.asUintN(count, BigInt(`0x${digest}`));
  }

  between(min, max) {
    return min + (Number(this.bits(32)) % (max - min + 1));
  }

  oneIn(count) {
    return this.between(1, count) === 1;
  }

  pick(choices) {
    return choices[this.between(0, choices.length - 1)];
  }

  list(minLength, maxLength, makeItem) {
    return Array.from({ length: this.between(minLength, maxLength) }, (_, index) =>
      makeItem(index),
    );
  }
}
