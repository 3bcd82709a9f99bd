// Keeps one opened file for all its requests, as a worker usually would.
import { openRemote } from 'epserde/remote';

let file;

export default {
  async fetch(request, env) {
    file ??= await openRemote(env.FILE_URL);
    const query = new URL(request.url).searchParams;
    const lookUp = file.at('users', Number(query.get('user')), 'name').value();
    // The response leaves the look-up unfinished, and workerd then cancels its requests.
    if (query.has('leave')) return scheduler.wait(100).then(() => Response.json({}));
    return Response.json({ name: await lookUp, requests: file.stats.requests });
  },
};
