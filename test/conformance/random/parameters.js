import * as eps from 'epserde';
import { constantType } from './scalars.js';

const angled = (parts) => (parts.length > 0 ? `<${parts.join(', ')}>` : '');

/** The generic parameters of one struct or enum, with the only arguments that it is used with. */
export class Parameters {
  #dice;
  #isZeroCopy;
  #list = [];

  constructor(dice, isZeroCopy) {
    this.#dice = dice;
    this.#isZeroCopy = isZeroCopy;
    while (dice.oneIn(5)) this.#addConstant();
  }

  /** How a field of this type is declared: directly, or through a new parameter. */
  typeOfField(item) {
    // Only through a parameter does Rust read a field of a deep-copy type by ε-copy.
    if (!this.#dice.oneIn(this.#isZeroCopy ? 6 : 2)) return item.rust;
    const name = `P${this.#list.length}`;
    const declaration = this.#isZeroCopy ? `${name}: ZeroCopy` : name;
    this.#list.push({ declaration, argument: item.rust, generic: item.type });
    return name;
  }

  get declaration() {
    return angled(this.#list.map(({ declaration }) => declaration));
  }

  get arguments() {
    return angled(this.#list.map(({ argument }) => argument));
  }

  get generics() {
    return this.#list.map(({ generic }) => generic);
  }

  #addConstant() {
    const name = `C${this.#list.length}`;
    const { rust, type, sample } = constantType(this.#dice);
    const argument = sample();
    this.#list.push({
      declaration: `const ${name}: ${rust}`,
      argument: argument.rust,
      generic: eps.constant(name, type, argument.value),
    });
  }
}
