// workerd allows `new Function` only while the module loads, so types are used both then and later.
import { errorOf, same } from './expect.js';
import { checkNewType, runJob } from './job.js';

const checkEarlyType = checkNewType('Early');

export default {
  async fetch(_request, env) {
    const outcomes = await runJob((name) => env.FILES.fetch(`http://files/${name}`), {
      'may no longer generate code': async () =>
        same((await errorOf(() => new Function(''))).name, 'EvalError'),
      'uses a type that it used while it loaded': checkEarlyType,
    });
    return Response.json(outcomes);
  },
};
