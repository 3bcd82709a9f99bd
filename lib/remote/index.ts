export type { RemoteSource } from './connect.js';
export type { RemoteFile, RemotePart } from './handle.js';
export { type RemoteOptions, openRemote } from './open.js';
