// apache-arrow is an optional peer. Node loads one copy of it for `import` and another for `require`,
// and their tables do not mix. So the code here is handed the copy that its caller loaded.

export { fromArrow } from './from/table.js';
export { arrowTableOf } from './to/table.js';

export function isPeerMissing(error: unknown): boolean {
  const { code, message } = error as { code?: string; message: string };
  return code?.endsWith('MODULE_NOT_FOUND') === true && message.includes("'apache-arrow'");
}

/** Throws the error of a failed load. It keeps Node's code, by which programs tell a missing package. */
export function explainFailedLoad(error: unknown): never {
  if (!isPeerMissing(error)) throw error;
  const message = 'epserde/arrow needs the package apache-arrow; run "npm install apache-arrow"';
  throw Object.assign(new Error(message, { cause: error }), {
    code: (error as { code: string }).code,
  });
}
