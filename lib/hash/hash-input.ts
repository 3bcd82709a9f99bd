/** Collects the bytes that Rust's `Hash` implementations would feed to a hasher. */
export class HashInput {
  readonly #pieces: Uint8Array[] = [];

  text(text: string): void {
    const bytes = Buffer.from(`${text}\0`);
    bytes[bytes.length - 1] = 0xff;
    this.#pieces.push(bytes);
  }

  /** A two's complement integer, little-endian. */
  integer(value: bigint, size: number): void {
    const bytes = new Uint8Array(size);
    for (let i = 0; i < size; i++) bytes[i] = Number(BigInt.asUintN(8, value >> BigInt(8 * i)));
    this.#pieces.push(bytes);
  }

  usize(value: number): void {
    this.integer(BigInt(value), 8);
  }

  toBytes(): Uint8Array {
    return Buffer.concat(this.#pieces);
  }
}
