import { once, setMaxListeners } from 'node:events';
import { type AddressInfo, connect, createServer, type Server, Socket } from 'node:net';

/** A loopback port that was free a moment ago. Another program may take it before the caller does. */
export async function findFreePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Listens on a Unix socket and closes every connection at once. It does not keep the process alive. */
export async function holdUnixSocket(path: string): Promise<Server> {
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen({ path, exclusive: true }), 'listening');
  return server;
}

/** Whether a process listens on a Unix socket. An error that leaves this open, such as no permission, counts as yes. */
export async function isUnixSocketHeld(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code !== 'ECONNREFUSED' && code !== 'ENOENT' && code !== 'ENOTSOCK';
  } finally {
    socket.destroy();
  }
}

/**
 * An unconnected socket that is destroyed when `signal` aborts. The constructor's own `signal` option would not do,
 * because `connect` revives a socket that an earlier abort destroyed.
 */
export function abortableSocket(signal: AbortSignal): Socket {
  const socket = new Socket();
  const destroy = (): void => void socket.destroy();
  setMaxListeners(0, signal);
  if (signal.aborted) setImmediate(destroy);
  else signal.addEventListener('abort', destroy);
  return socket.once('close', () => signal.removeEventListener('abort', destroy));
}
