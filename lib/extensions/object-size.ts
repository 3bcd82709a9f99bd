import { failure } from '../support/errors.js';
import { MAX_OBJECT_KEYS } from '../support/limits.js';

export function checkObjectSize(keys: number): void {
  if (keys <= MAX_OBJECT_KEYS) return;
  throw failure(
    'LIMIT',
    `${keys} keys pass the limit of ${MAX_OBJECT_KEYS} for an object; open the file with mmap`,
  );
}
