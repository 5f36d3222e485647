import type { SecureContext } from 'node:tls';
import { type Deadline, deadlineIn } from '../http/deadline.js';
import { DialError, toDialError } from '../http/dial-error.js';
import { HttpClient } from '../http/http-client.js';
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

/** What a download needs of the dialler. */
interface Locator {
  tls: () => SecureContext;
  locate(url: string, deadline: Deadline): Promise<Target>;
}

export async function download(dialler: Locator, start: string, options: DownloadOptions): Promise<Download> {
  const deadline = deadlineIn(options.deadlineMs);
  let url = start;
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    const answer = await getOnce(dialler, url, options, deadline);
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

async function getOnce(dialler: Locator, url: string, options: DownloadOptions, deadline: Deadline): Promise<Download> {
  const { credential, signal } = options;
  if (!/^https?:/i.test(url)) throw new DialError('invalid_url');
  const headers = { ...options.headers };
  if (credential && originOf(url) === originOf(credential.origin)) headers.authorization = credential.authorization;

  const http = new HttpClient(await dialler.locate(url, deadline), { tls: dialler.tls });
  try {
    const reply = await http.send({ method: 'GET', headers, deadline, signal });
    const received = Object.entries(reply.headers).map(([name, value]) => [name, value?.toString()] as const);
    return { status: reply.status, headers: Object.fromEntries(received), body: await reply.bytes(), url };
  } catch (error) {
    throw toDialError(error);
  } finally {
    http.close();
  }
}
