import { ProblemError } from './errors.js';
import type { Problem } from './schemas/index.js';

export interface Reply {
  url: string;
  status: number;
  headers: Headers;
  text: string;
  /** In place of `text`, where a download succeeded. */
  bytes?: Uint8Array;
}

/**
 * The JSON object of a successful reply; anything else is thrown as a `ProblemError`.
 * The object must have one of the `markers` as a key, which tells a registry from another server at its address.
 */
export function readReply<T>(reply: Reply, ...markers: string[]): T {
  const body = parseObject(reply.text);
  const isExpected = markers.some((marker) => body?.[marker] !== undefined);
  if (reply.status >= 200 && reply.status < 300 && isExpected) return body as T;
  throw refusalOf(reply);
}

export function refusalOf(reply: Reply): ProblemError {
  const body = parseObject(reply.text);
  const isProblem = reply.status >= 400 && typeof body?.code === 'string' && typeof body.detail === 'string';
  const problem = isProblem ? ({ ...body, status: reply.status } as Problem) : unexpectedReply(reply);
  return new ProblemError(problem, retryAfterSeconds(reply));
}

export function retryAfterSeconds({ headers }: Reply): number | undefined {
  const text = headers.get('retry-after') ?? '';
  return /^\d+$/.test(text) ? Number(text) : undefined;
}

/** Stands in for what a proxy or an unrelated server sent, so that callers handle one shape. */
function unexpectedReply({ url, status, headers }: Reply): Problem {
  if (status === 429) {
    return {
      type: 'about:blank',
      title: 'Too many requests',
      status,
      code: 'rate_limited',
      detail: `${url} limits requests.`,
    };
  }
  const location = headers.get('location');
  const type = headers.get('content-type')?.split(';')[0] ?? 'no content type';
  const detail = location
    ? `${url} redirects to ${location}. Redirects are not followed, so use the final address.`
    : `${url} answered ${status} (${type}), which is not what Frontdesk sends. Check the address and any proxy.`;
  return { type: 'about:blank', title: 'Unexpected reply', status, code: 'unexpected_reply', detail };
}

function parseObject(text: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}
