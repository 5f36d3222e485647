import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { get as getHttp, type IncomingMessage } from 'node:http';
import { get as getHttps } from 'node:https';
import { readUpTo } from '#manifest/read/read-up-to';
import { deadlineIn, locateForAdmin, msUntil } from '#outbound';
import { isProtected } from '../../platform/settings/protected-url.js';

const DEADLINE_MS = 5000;
const MAX_BYTES = 1024 * 1024;

export interface FetchOptions {
  ca_file?: string;
  token_file?: string;
}

export class StatusError extends Error {}

/** Follows no redirect. Its errors quote nothing of the reply, since they are logged. */
export async function fetchJson(url: URL, files: FetchOptions, stop: AbortSignal): Promise<Record<string, unknown>> {
  if (!isProtected(url)) throw new Error('the address is not https');
  // Read for each fetch, because Kubernetes replaces both files while we run.
  const ca = files.ca_file && (await readFile(files.ca_file));
  const token = files.token_file && (await readFile(files.token_file, 'utf8')).trim();
  const headers = {
    accept: 'application/json',
    'user-agent': 'frontdesk',
    ...(token && { authorization: `Bearer ${token}` }),
  };

  const deadline = deadlineIn(DEADLINE_MS);
  const { lookup } = await locateForAdmin(url.href, deadline);
  const get = url.protocol === 'https:' ? getHttps : getHttp;
  const request = get(url, { ca, headers, lookup, signal: stop, agent: false });
  let late: Error | undefined;
  const timer = setTimeout(() => request.destroy((late = new Error('no answer came in time'))), msUntil(deadline));
  // A failure after the headers reaches us through the response.
  request.on('error', () => {});
  try {
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    if (response.statusCode !== 200) throw new StatusError(`${url.origin} answered ${response.statusCode}`);
    const body = await readUpTo(response, MAX_BYTES);
    if (body.length > MAX_BYTES) throw new Error('the reply is larger than 1 MiB');
    return parseObject(body.toString());
  } catch (error) {
    throw late ?? error;
  } finally {
    clearTimeout(timer);
    request.destroy();
  }
}

function parseObject(text: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(text) };
  } catch {
    throw new Error('the reply is not JSON');
  }
}
