export const MIB_OF_NUMBERS = 2 ** 17;

export const gibOfNumbers = { items: 'f64', size: 2 ** 27, quickSize: 2 ** 18 };
export const manyStrings = { items: 'strings', size: 10_000_000, quickSize: 20_000 };
