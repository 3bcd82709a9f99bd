/**
 * A few 64-bit numbers at a fixed address, which V8 reads with one instruction each. An object keeps its
 * own numbers in an array, and loads them before a query unless it was the last to do so.
 */
export function newRegisters(count: number): BigUint64Array {
  // An array this short would otherwise lie on the heap, and move.
  return new BigUint64Array(new ArrayBuffer(8 * count));
}

export function load(registers: BigUint64Array, numbers: BigUint64Array): BigUint64Array {
  for (let i = 0; i < numbers.length; i++) registers[i] = numbers[i]!;
  return numbers;
}
