import * as eps from 'epserde';
import * as fingerprint from 'epserde/fingerprint';
import * as sux from 'epserde/sux';
import job from '../../job.cjs';

export async function POST() {
  await job(eps, sux, fingerprint);
  return new Response('done');
}
