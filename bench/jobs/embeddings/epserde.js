import * as eps from '../../../dist/bundle/index.js';
import { searchArray } from './search.js';

searchArray(eps.vec(eps.f32).mmap(process.argv[2]).uncase());
