import * as eps from 'epserde';
import * as fingerprint from 'epserde/fingerprint';
import * as remote from 'epserde/remote';
import * as sux from 'epserde/sux';
import job from '../../job.cjs';

export async function POST() {
  await job(eps, sux, fingerprint, remote);
  return new Response('done');
}
