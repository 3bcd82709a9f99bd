// A file of a few megabytes, for the checks on real servers and in other runtimes.
import * as eps from 'epserde';

const User = eps.struct('app::User', { id: eps.u32, name: eps.string });
const Users = eps.struct('app::Users', { users: eps.vec(User) });

export const nameOf = (id, word = 'user') => `${word} ${id}`.padEnd(100, '.');

/** Another word gives another file of the same size. */
export function usersFile(word) {
  const users = Array.from({ length: 50_000 }, (_, id) => ({ id, name: nameOf(id, word) }));
  return Users.serialize({ users }, { trailer: true });
}
