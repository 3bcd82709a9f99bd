// A page that the test drives call by call.
import { openRemote } from 'epserde/remote';

let file;

/** What a call gave, in a form that can leave the page. */
const outcomeOf = (promise) =>
  promise.then(
    (value) => ({ value }),
    ({ code, message }) => ({ code, message }),
  );

const input = document.body.appendChild(document.createElement('input'));
input.type = 'file';

globalThis.remote = {
  open: (source = input.files[0], options = {}) =>
    outcomeOf(openRemote(source, options).then((opened) => void (file = opened))),
  names: (...ids) => outcomeOf(Promise.all(ids.map((id) => file.at('users', id, 'name').value()))),
};
