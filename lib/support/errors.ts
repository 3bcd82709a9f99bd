import { describeValue, printable, quoted, unicodePattern } from './text.js';

type Cause =
  | 'INVALID_MAGIC'
  | 'ENDIANNESS'
  | 'VERSION'
  | 'USIZE_SIZE'
  | 'TYPE_HASH'
  | 'ALIGN_HASH'
  | 'TRUNCATED'
  | 'INVALID_DATA'
  | 'CHECKSUM'
  | 'INVALID_VALUE'
  | 'INVALID_TYPE'
  | 'UNKNOWN_TYPE'
  | 'LIMIT'
  | 'CLOSED'
  | 'NETWORK'
  | 'REPLACED'
  | 'NO_ADDON'
  | 'NO_FILES';

/** The `code` of an {@link EpserdeError}. */
export type ErrorCode = `ERR_EPSERDE_${Cause}`;

/** Every error of this library. Errors of the operating system stay Node's own. */
export class EpserdeError extends Error {
  /** What kind of thing went wrong. */
  readonly code: ErrorCode;
  /** The file being read or written, where there is one. */
  declare file?: string;
  /** The path of the part at fault, such as `points[3].x`, where there is one. */
  declare field?: string;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }

  static {
    this.prototype.name = 'EpserdeError';
  }
}

/** A message may hold a type's name, which can be huge. Its cause is at its start, and its cure at its end. */
const KEPT_CHARACTERS = 2000;

function shortened(message: string): string {
  if (message.length <= 2 * KEPT_CHARACTERS) return message;
  return `${message.slice(0, KEPT_CHARACTERS)}…${message.slice(-KEPT_CHARACTERS)}`.toWellFormed();
}

export function failure(cause: Cause, message: string): EpserdeError {
  return new EpserdeError(`ERR_EPSERDE_${cause}`, shortened(message));
}

export function isFailure(error: unknown, cause: Cause): error is EpserdeError {
  return error instanceof EpserdeError && error.code === `ERR_EPSERDE_${cause}`;
}

const runtimeLimits = new WeakSet<object>();

/** A failure over sound data, which another runtime could hold. */
export function runtimeLimit(message: string): EpserdeError {
  const error = failure('LIMIT', message);
  runtimeLimits.add(error);
  return error;
}

export function isRuntimeLimit(error: unknown): boolean {
  return runtimeLimits.has(error as object);
}

export function invalidValue(expected: string, value: unknown): EpserdeError {
  return failure('INVALID_VALUE', `expected ${expected}, got ${describeValue(value)}`);
}

/** A failure of the bytes being read; `fault` says what was found. */
export function invalidData(fault: string): EpserdeError {
  return failure('INVALID_DATA', `${fault}; the data is damaged, so get or store it again`);
}

// An error that left one call, and then passes through another by way of a getter, keeps its path.
const withContext = new WeakSet<EpserdeError>();

function lacksContext(error: unknown): error is EpserdeError {
  return error instanceof EpserdeError && !withContext.has(error);
}

/** A field's key or an item's position. */
export type PathStep = string | number;

const plainKey = unicodePattern(String.raw`^[\p{ID_Start}_$][\p{ID_Continue}$]{0,99}$`);

/** Puts one step in front of a path. */
export function prependStep(step: PathStep, path: string): string {
  const rest = path === '' || path.startsWith('[') ? path : `.${path}`;
  if (typeof step === 'number') return `[${step}]${rest}`;
  return plainKey().test(step) ? step + rest : `[${quoted(step)}]${rest}`;
}

export function formatPath(steps: readonly PathStep[]): string {
  return steps.reduceRight((path: string, step: PathStep): string => prependStep(step, path), '');
}

/** Adds a step to an error's path while the stack unwinds, so that success pays nothing for it. */
export function within<E>(error: E, step: PathStep): E {
  if (lacksContext(error)) error.field = prependStep(step, error.field ?? '');
  return error;
}

/** Takes back the step that was last added, which must have been a plain key. */
export function withoutFirstStep<E>(error: E): E {
  if (lacksContext(error)) error.field = error.field?.replace(/^\w+\.?/, '') ?? '';
  if (lacksContext(error) && error.field === '') delete error.field;
  return error;
}

/** Completes an error on its way out of a public call: its message gains the file and the path. */
export function addErrorContext<E>(error: E, file?: string): E {
  if (!lacksContext(error)) return error;
  withContext.add(error);
  if (file !== undefined) error.file = file;
  const place = [file, error.field]
    .map((part: string | undefined): string => (part ? `${printable(part, 1000)}: ` : ''))
    .join('');
  const { message, stack } = error;
  error.message = place + message;
  if (stack !== undefined) error.stack = stack.replace(message, (): string => place + message);
  return error;
}

/** Runs the work of a public call, and completes its errors. */
export function withErrorContext<Result>(work: () => Result, file?: string): Result {
  try {
    return work();
  } catch (error) {
    throw addErrorContext(error, file);
  }
}

/** Runs what may fail on damaged data, and can be done without. */
export function ifPossible<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof EpserdeError) return undefined;
    throw error;
  }
}
