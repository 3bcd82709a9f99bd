import { allowCodeGeneration } from '../codec/shape/program.js';
import { withErrorContext } from '../support/errors.js';
import { checkOptions } from '../support/options.js';

/** The settings of {@link configure}. */
interface Settings {
  /**
   * Whether the library may use `new Function`, which makes records several times faster to read and
   * write. By default it tries once, and does without if the runtime refuses. Give `false` under a
   * Content Security Policy, which would report that attempt.
   */
  generateCode?: boolean | undefined;
}

/** Changes the library's settings for this thread. Call it before the first read or write. */
export function configure(settings: Settings): void {
  withErrorContext(() => checkOptions(settings, ['generateCode']));
  if (settings.generateCode !== undefined) allowCodeGeneration(settings.generateCode);
}
