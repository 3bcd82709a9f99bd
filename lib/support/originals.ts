// Frameworks put objects behind proxies, and cloners copy their properties. A method that is called on
// such a stand-in cannot reach its private fields, so the call is passed on to the original.

import { addErrorContext, failure } from './errors.js';

/**
 * An own property, which gives the original. It holds a function, since proxies and cloners leave
 * those as they are. An object that never changes makes it enumerable, so that its copies work too.
 */
export const ORIGINAL: unique symbol = Symbol('original');

/** For an object that can change: a proxy finds the original, and a copy is refused. */
export function markOriginal(object: object): void {
  Object.defineProperty(object, ORIGINAL, { value: () => object });
}

/** The object that a proxy or a copy stands for. */
export function originalOf<Original extends object>(standIn: Original): Original {
  const original = (standIn as { [ORIGINAL]?: () => Original })[ORIGINAL]?.();
  if (original !== undefined) return original;
  throw addErrorContext(
    failure(
      'INVALID_VALUE',
      'this object is a copy of some properties, and lacks the data; share the original, or copy it with eps.toFull, or with clone() if it is a succinct structure',
    ),
  );
}

/**
 * Lets the methods and getters of a class with private fields be called on a stand-in:
 * `static { forwardToOriginal(this, (self) => #field in self); }`. That adds up to 4 ns to a
 * call. A method that cannot spare them is listed in `except`, and calls `originalOf` itself.
 */
export function forwardToOriginal(
  { prototype }: { readonly prototype: object },
  isOriginal: (self: object) => boolean,
  except: readonly PropertyKey[] = [],
): void {
  // A transpiler may have replaced the private names, and any method may then use one.
  const usesPrivateName = (method: Function): boolean => String(method).includes('#');
  const wrapsAll = !usesPrivateName(isOriginal);
  for (const key of Reflect.ownKeys(prototype)) {
    const { value, get } = Object.getOwnPropertyDescriptor(prototype, key)!;
    const method: unknown = get ?? value;
    if (typeof method !== 'function' || key === 'constructor' || except.includes(key)) continue;
    if (!wrapsAll && !usesPrivateName(method)) continue;
    const forward = function (this: object, ...args: unknown[]): unknown {
      return method.apply(isOriginal(this) ? this : originalOf(this), args);
    };
    Object.defineProperty(prototype, key, get ? { get: forward } : { value: forward });
  }
}

/**
 * Names a class for `Object.prototype.toString`, which makes Vue and klona leave its objects alone.
 * lodash looks under a tag that is writable; at any other, `cloneDeep` would give `{}`.
 */
export function tagClass({ prototype }: { readonly prototype: object }, tag?: string): void {
  Object.defineProperty(prototype, Symbol.toStringTag, { value: tag, writable: true });
}
