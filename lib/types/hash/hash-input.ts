import { bytesOfText, utf8Length } from '#platform';
import { latin1Bytes, textOfUnits } from '../../support/bytes.js';

/** Collects the bytes that Rust's `Hash` implementations would feed to a hasher. */
export class HashInput {
  // One character a byte: this runs once, before V8 has compiled it, and joining strings is cheapest.
  #binary = '';

  text(text: string): void {
    const isAscii = utf8Length(text) === text.length;
    this.#binary += `${isAscii ? text : textOfUnits(bytesOfText(text))}\xff`;
  }

  /** A two's complement integer, little-endian. */
  integer(value: bigint, size: number): void {
    for (let i = 0; i < size; i++) {
      this.#binary += String.fromCharCode(Number((value >> BigInt(8 * i)) & 0xffn));
    }
  }

  usize(value: number): void {
    if (value < 0x100) this.#binary += String.fromCharCode(value, 0, 0, 0, 0, 0, 0, 0);
    else this.integer(BigInt(value), 8);
  }

  toBytes(): Uint8Array {
    return latin1Bytes(this.#binary);
  }
}
