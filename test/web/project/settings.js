// A module of its own, as imports run first, and building a sample may write a value.
import * as eps from 'epserde';

if (location.search === '?no-codegen') eps.configure({ generateCode: false });
