import type * as eps from 'epserde';

// Two such functions are related only if the compiler takes A and B for identical.
type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** No argument is needed if all is well; otherwise the error shows what was found. */
type Proof<Holds, Found> = [Holds] extends [true] ? [] : [found: Found];

/** `typeOf(x).is<T>()` compiles only if `x` has exactly the type `T`. */
export declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...proof: Proof<Same<Actual, Expected>, Actual>): void;
};

type IsWritable<T extends eps.AnyType> = [eps.Full<T> | eps.Eps<T>] extends [eps.Input<T>]
  ? true
  : false;

export declare function valuesOf<T extends eps.AnyType>(
  type: T,
): {
  /** The full copy and the ε-copy have exactly these types, and both can be written. */
  are<Full, Eps = Full>(
    ...proof: Proof<
      Same<eps.Full<T>, Full> | Same<eps.Eps<T>, Eps> | IsWritable<T>,
      [eps.Full<T>, eps.Eps<T>, IsWritable<T>]
    >
  ): void;
  inputIs<Input>(...proof: Proof<Same<eps.Input<T>, Input>, eps.Input<T>>): void;
};
