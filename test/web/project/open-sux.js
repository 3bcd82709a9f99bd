import { deserializeEps } from 'epserde';
// oxlint-disable-next-line import/no-unassigned-import
import 'epserde/sux';

export const open = (bytes) => deserializeEps(bytes);
