// How this library's own objects say what they are, so that code which meets one need not load its
// class. Both are properties of a prototype.

/** The built-in collection that a view stands for: `'map'` or `'set'`. */
export const VIEW_OF: unique symbol = Symbol('view of');

/** The description of the type that an object is stored as, for one that knows its own. */
export const OWN_TYPE: unique symbol = Symbol('own type');
