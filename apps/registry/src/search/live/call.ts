import { createHash } from 'node:crypto';
import type { SearchSource } from '#client/schemas';
import { type Capability, rightsKeyOf } from '#manifest';
import { type ReplyBudget, type Deadline, type Dialler, type Hit, HOP_HEADER, type Identity, isGrpc } from '#outbound';
import { credentialsFor, type SubjectToken } from './call-credentials.js';
import type { CircuitCall } from './circuit-breaker.js';
import type { Requester } from './requester.js';

/** What the calls of one search share. */
export interface Search extends Requester {
  subject?: SubjectToken;
  /** The caller's rate-limit key, which tells anonymous callers apart too. */
  callerKey: string;
  text: string;
  deadlineMs: number;
  deadline: Deadline;
  budget: ReplyBudget;
}

/** One query to one server. */
export interface Call {
  search: Search;
  endpoint: string;
  tool: string;
  args: Record<string, string>;
  identity?: Identity;
  circuitCall: CircuitCall;
  /** A cache key that is equal only for the same query to the same server, with the same rights. */
  key: string;
}

export type Outcome = Pick<SearchSource, 'status' | 'reason' | 'cached'> & { hits?: Hit[] };

export function skipped(reason: string): Outcome {
  return { status: 'skipped', reason };
}

/** The call to make, or why there can be none. */
export function planCall(dialler: Dialler, search: Search, server: Capability): Call | Outcome {
  const { org_id, endpoint, status } = server;
  if (search.request.headers[HOP_HEADER] !== undefined) return skipped('hop_limit');
  if (!endpoint || !server.search) return skipped('no_endpoint');
  if (isGrpc(endpoint)) return skipped('grpc');
  if (status === 'down' || status === 'blocked') return skipped(status);
  const credentials = credentialsFor(server, dialler.bindingFor(org_id, endpoint), search);
  if ('refusal' in credentials) return skipped(credentials.refusal);

  const { tool, query_arg } = server.search;
  // A changed declaration gets a new key, so a fixed server starts afresh in the cache and the circuit breaker.
  const target = digestOf([server.id, endpoint, tool, query_arg]);
  return {
    search,
    endpoint,
    tool,
    args: { [query_arg]: search.text },
    identity: credentials.identity,
    circuitCall: { server: target, caller: search.callerKey, deadlineMs: search.deadlineMs },
    key: digestOf([target, search.text, credentials.key, rightsKeyOf(search.caller)]),
  };
}

export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}
