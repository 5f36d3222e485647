import type { AgentCapabilities } from '#formats';
import { ProblemError, UnreachableError } from '../errors.js';
import { readReply, type Reply } from '../reply.js';
import { type ClientOptions, send } from '../transport.js';

const MAX_REPLY_MIB = 8;
const LISTS = ['skills', 'agents', 'prompts', 'supported_protocols'] as const;

export type FetchOptions = Omit<ClientOptions, 'url' | 'waitWhenLimited'>;

/** One GET, which follows no redirect. Any status is an answer. */
export async function fetchDocument(url: URL, etag: string | undefined, options: FetchOptions): Promise<Reply> {
  const { fetch: fetchAny = globalThis.fetch } = options;
  let head: Response | undefined;
  const fetch: typeof globalThis.fetch = async (input, init) => {
    head = await fetchAny(input, init);
    return head.body ? new Response(head.body.pipeThrough(sizeLimit(url)), head) : head;
  };
  const parts = { headers: etag === undefined ? undefined : { 'if-none-match': etag } };
  try {
    const reply = await send({ ...options, url: url.origin, fetch }, 'GET', url.pathname + url.search, parts);
    return { ...reply, url: url.origin + url.pathname };
  } catch (error) {
    if (!(error instanceof UnreachableError)) throw error;
    // A refusal whose body breaks off is still a refusal, and must not pass for an outage.
    if (head && !head.ok) return { url: url.origin, status: head.status, headers: head.headers, text: '' };
    throw error.cause instanceof ProblemError ? error.cause : error;
  }
}

/** Checks the outline only, so that a document with newer fields is read too. */
export function documentIn(reply: Reply): AgentCapabilities {
  const body = readReply<Partial<AgentCapabilities> & { domains?: unknown }>(reply, 'org_id', 'domains');
  if (body.org_id === undefined) {
    throw unusable('not_a_team', `${reply.url} is a registry's list of teams. Discover a team's host or its org_id.`);
  }
  // Another program's document may leave out what is empty.
  const servers = (body.mcp_servers ??= {});
  const wrong = [
    typeof body.org_id !== 'string' && 'org_id',
    !(isObject(servers) && Object.values(servers).every(isObject)) && 'mcp_servers',
    ...LISTS.filter((list) => !Array.isArray((body[list] ??= []))),
  ].find(Boolean);
  if (wrong) throw unusable('unexpected_reply', `The document at ${reply.url} has a malformed "${wrong}".`);
  for (const server of Object.values(servers)) {
    server.auth_required ??= [];
    server.status ??= 'unknown';
  }
  return body as AgentCapabilities;
}

/** Counts bytes after decompression. */
function sizeLimit(url: URL): TransformStream<Uint8Array, Uint8Array> {
  let size = 0;
  return new TransformStream({
    transform(chunk, stream) {
      size += chunk.length;
      if (size <= MAX_REPLY_MIB * 2 ** 20) return stream.enqueue(chunk);
      throw unusable('too_large', `The reply of ${url.origin} is larger than the limit of ${MAX_REPLY_MIB} MiB.`);
    },
  });
}

function unusable(code: string, detail: string): ProblemError {
  return new ProblemError({ type: 'about:blank', title: 'Unusable document', status: 200, code, detail });
}

function isObject(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
