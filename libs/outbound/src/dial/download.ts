import type { SecureContext } from 'node:tls';
import { type Deadline, deadlineIn } from '../http/deadline.js';
import { DialError, toDialError } from '../http/dial-error.js';
import { Line } from '../http/http-client.js';
import { originOf, type Target } from './target.js';

const MAX_REDIRECTS = 5;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

export interface DownloadOptions {
  headers?: Record<string, string>;
  /** For all redirects and the body together. */
  deadlineMs: number;
  /** Sent only to this origin, wherever a link or a redirect leads. */
  credential?: { origin: string; authorization: string };
  signal?: AbortSignal;
}

export interface Download {
  status: number;
  headers: Record<string, string | undefined>;
  body: Uint8Array;
  /** After redirects. */
  url: string;
}

interface Door {
  tls: () => SecureContext;
  locate(url: string, deadline: Deadline): Promise<Target>;
}

export async function download(door: Door, start: string, options: DownloadOptions): Promise<Download> {
  const deadline = deadlineIn(options.deadlineMs);
  let url = start;
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    const answer = await getOnce(door, url, options, deadline);
    const { location } = answer.headers;
    if (!REDIRECTS.has(answer.status) || location === undefined) return answer;
    const next = URL.parse(location, url);
    if (!next) throw new DialError('invalid_url');
    if (/^https:/i.test(url) && next.protocol !== 'https:')
      throw new DialError('redirect', 'It redirects from https to an address without TLS.');
    url = next.href;
  }
  throw new DialError('redirect', `It redirects more than ${MAX_REDIRECTS} times.`);
}

async function getOnce(door: Door, url: string, options: DownloadOptions, deadline: Deadline): Promise<Download> {
  const { credential, signal } = options;
  if (!/^https?:/i.test(url)) throw new DialError('invalid_url');
  const headers = { ...options.headers };
  if (credential && originOf(url) === originOf(credential.origin)) headers.authorization = credential.authorization;

  const line = new Line(await door.locate(url, deadline), door.tls);
  const close = (): void => line.close();
  if (signal?.aborted) close();
  signal?.addEventListener('abort', close);
  try {
    const reply = await line.send({ method: 'GET', headers, deadline });
    const received = Object.entries(reply.headers).map(([name, value]) => [name, value?.toString()] as const);
    return { status: reply.status, headers: Object.fromEntries(received), body: await reply.bytes(), url };
  } catch (error) {
    throw toDialError(error);
  } finally {
    signal?.removeEventListener('abort', close);
    close();
  }
}
