import { Agent, type AgentOptions } from 'node:http';
import { Agent as TlsAgent } from 'node:https';
import type { Socket } from 'node:net';
import { callbackify } from 'node:util';

/** A little under the five seconds after which many servers close an idle connection. */
const IDLE_SOCKET_MS = 4000;

/** Opens a socket for a request. It gets that request's options. */
export type Open<Options> = (options: Options) => Promise<Socket>;

/** A pool of connections to this URL's origin, which Node opens unless `open` does. */
export function createAgent<Options>(url: URL, options: AgentOptions, open?: Open<Options>): Agent {
  const agent = new (url.protocol === 'https:' ? TlsAgent : Agent)({
    keepAlive: true,
    timeout: IDLE_SOCKET_MS,
    ...options,
  });
  return open ? Object.assign(agent, { createConnection: callbackify(open) }) : agent;
}
