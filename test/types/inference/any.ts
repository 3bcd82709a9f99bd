import * as eps from 'epserde';
import { typeOf, valuesOf } from './expect.js';

interface Tree {
  name: string;
  children: Tree[];
  sizes?: Map<string, number>;
}

valuesOf(eps.any).are<unknown>();
valuesOf(eps.any).inputIs<unknown>();
typeOf(eps.any.mmap('a', { readOnly: true })).is<eps.MemCase<unknown>>();
eps.any.store('a', undefined);

const Trees = eps.any.as<Tree>();
valuesOf(Trees).are<Tree>();
valuesOf(Trees).inputIs<Tree>();
typeOf(Trees.loadFull('a')).is<Tree>();
typeOf(Trees.mmap('a').uncase().children).is<Tree[]>();
typeOf(Trees.deserializeEps(new Uint8Array(), { readOnly: true })).is<Tree>();
// @ts-expect-error
Trees.store('a', { name: 1, children: [] });

const copy: Tree = eps.toFull(Trees.mmap('a').uncase());
Trees.store('a', copy);

valuesOf(eps.vec(eps.any)).are<unknown[], eps.Seq<unknown>>();
valuesOf(eps.vec(Trees)).are<Tree[], eps.Seq<Tree>>();
valuesOf(eps.option(Trees)).are<Tree | null>();

const Holder = eps.struct('t::Holder', { tree: Trees, rest: eps.any });
typeOf(Holder.loadFull('a').tree).is<Tree>();
typeOf(Holder.mmap('a').uncase().rest).is<unknown>();
