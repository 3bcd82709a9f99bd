/** As a literal, a pattern with Unicode classes costs every process half a millisecond to load. */
export function unicodePattern(source: string, flags: string = ''): () => RegExp {
  let pattern: RegExp | undefined;
  return () => (pattern ??= new RegExp(source, `${flags}u`));
}

// Controls, line separators, direction overrides and lone surrogates can all fool a terminal.
const unprintable = unicodePattern(String.raw`[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]`, 'g');

/** Makes text from a user or a file safe to print, cut to `maxLength` characters. */
export function printable(text: string, maxLength: number = 300): string {
  const short = text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
  // Every struct quotes its fields' names, and the pattern takes a millisecond to compile.
  if (!/[^ -~]/.test(short)) return short;
  return short.replace(
    unprintable(),
    (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The text in quotes, safe to print. */
export function quoted(text: string): string {
  return printable(JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text), 400);
}

/** Names a value in a message without running any of its code. */
export function describeValue(value: unknown): string {
  switch (typeof value) {
    case 'string':
      return `the string ${quoted(value)}`;
    case 'bigint':
      return BigInt.asIntN(256, value) === value ? `${value}n` : 'a bigint of over 255 bits';
    case 'function':
    case 'symbol':
      return `a ${typeof value}`;
    case 'object': {
      if (value === null) return 'null';
      if (Array.isArray(value)) return `an array of ${value.length}`;
      const tag = Object.prototype.toString.call(value).slice(8, -1);
      return tag === 'Object' ? 'an object' : `an object of class ${printable(tag, 60)}`;
    }
    default:
      return String(value);
  }
}

const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];

export function formatBytes(bytes: number): string {
  let unit = 0;
  // From here on, one decimal would round up to 1024.0.
  while (unit < UNITS.length - 1 && bytes >= 1023.95 * 1024 ** unit) unit++;
  return `${(bytes / 1024 ** unit).toFixed(unit === 0 ? 0 : 1)} ${UNITS[unit]}`;
}
