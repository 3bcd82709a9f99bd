// How this library's own objects say what they are, so that code which meets one need not load its
// class.

/** The built-in collection that a view stands for: `'map'` or `'set'`. */
export const VIEW_OF: unique symbol = Symbol('view of');

/** The description of the type that an object is stored as, for one that knows its own. */
export const OWN_TYPE: unique symbol = Symbol('own type');

/** A function that makes a full copy of a lazy value from its bytes, where nothing in it has changed. */
export const FULL_COPY: unique symbol = Symbol('full copy');

/** True of a `Type`. */
export const IS_TYPE: unique symbol = Symbol('is type');
