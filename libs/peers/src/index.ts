export * from './limits.js';
export * from './model.js';
export { PeerError, type PeerErrorCode } from './peer-error.js';
export * from './read-peer.js';
export * from './view.js';
