import { readFile } from 'node:fs/promises';
import { deadlineIn, type Dialler } from '#outbound';
import type { IssuerConfig } from '../../platform/settings/issuer-config.js';
import { isProtected } from '../../platform/settings/protected-url.js';

const DEADLINE_MS = 5000;
const MAX_BYTES = 1024 * 1024;

export class StatusError extends Error {}

/** One JSON document of an issuer. Its errors quote nothing of the reply, since they are logged. */
export type ReadDocument = (url: URL) => Promise<Record<string, unknown>>;

export function documentReader(dialler: Dialler, config: IssuerConfig, signal: AbortSignal): ReadDocument {
  return async (url) => {
    if (!isProtected(url)) throw new Error('the address is not https');
    // Read for each request, because Kubernetes replaces both files while we run.
    const ca = config.ca_file ? await readFile(config.ca_file) : undefined;
    const token = config.token_file && (await readFile(config.token_file, 'utf8')).trim();
    const headers = {
      accept: 'application/json',
      connection: 'close',
      ...(token && { authorization: `Bearer ${token}` }),
    };
    const limits = { deadline: deadlineIn(DEADLINE_MS), maxBytes: MAX_BYTES, signal };
    const reply = await dialler.admin.send(url.href, { method: 'GET', headers, ca, ...limits });
    if (reply.status === 200) return parseObject(String(await reply.bytes()));
    reply.destroy();
    throw new StatusError(`${url.origin} answered ${reply.status}`);
  };
}

function parseObject(text: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(text) };
  } catch {
    throw new Error('the reply is not JSON');
  }
}
