// Assertions that need nothing of Node.

const tagOf = (value) => Object.prototype.toString.call(value);
const shown = (value) => `${typeof value === 'object' ? tagOf(value) : String(value).slice(0, 80)}`;

function partsOf(object) {
  if (object instanceof Date) return [['time', object.getTime()]];
  if (Symbol.iterator in object) return [...[...object].entries()];
  return Object.keys(object)
    .toSorted()
    .map((key) => [key, object[key]]);
}

/** Deep and strict. A Map or a Set must have the same order too. */
export function same(actual, expected, path = 'value') {
  if (Object.is(actual, expected)) return;
  const areObjects = [actual, expected].every((each) => typeof each === 'object' && each !== null);
  if (!areObjects || Object.getPrototypeOf(actual) !== Object.getPrototypeOf(expected))
    throw new Error(`${path} is ${shown(actual)}, not ${shown(expected)}`);
  const isRun = ArrayBuffer.isView(actual) && actual.length === expected.length;
  if (isRun && actual.every((item, i) => Object.is(item, expected[i]))) return;
  const [parts, wanted] = [partsOf(actual), partsOf(expected)];
  same(parts.length, wanted.length, `the size of ${path}`);
  parts.forEach(([key, part], i) => {
    same(key, wanted[i][0], `a key of ${path}`);
    same(part, wanted[i][1], `${path}.${key}`);
  });
}

export function holds(condition, claim) {
  if (!condition) throw new Error(`it is false that ${claim}`);
}

/** The error that an action throws or rejects with. */
export async function errorOf(action) {
  try {
    await action();
  } catch (error) {
    return error;
  }
  throw new Error(`nothing was thrown by ${action}`);
}

export async function fails(action, cause, pattern = /./) {
  const { name, code, message } = await errorOf(action);
  same([name, code], ['EpserdeError', `ERR_EPSERDE_${cause}`], `the error "${message}"`);
  holds(pattern.test(message), `"${message}" matches ${pattern}`);
}
