// Preloaded into an outside client, which may then reach ONLY_ORIGIN and nothing else. No name is even looked up.
import { Socket } from 'node:net';

const allowed = new URL(process.env.ONLY_ORIGIN);

const { fetch } = globalThis;
globalThis.fetch = (url, options) =>
  new URL(url).origin === allowed.origin ? fetch(url, options) : Promise.reject(new Error(`Blocked: ${url}`));

const { connect } = Socket.prototype;
Socket.prototype.connect = function (...args) {
  const [{ host, port }] = args.flat();
  if (host !== allowed.hostname || String(port) !== allowed.port) throw new Error(`Blocked: ${host}:${port}`);
  return connect.apply(this, args);
};
