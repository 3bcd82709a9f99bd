export { openRemote as open } from 'epserde/remote';
