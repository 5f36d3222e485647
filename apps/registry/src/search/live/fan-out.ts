import { Inject, Injectable } from '@nestjs/common';
import type { SearchResult, SearchSource } from '#client/schemas';
import type { Capability } from '#manifest';
import { ReplyBudget, deadlineIn, Dialler, type Hit } from '#outbound';
import { Connections } from '../../platform/connections/connections.js';
import { limitKeyOf } from '../../platform/rate-limits/rate-limiter.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { subjectTokenOf } from './call-credentials.js';
import { type Call, digestOf, type Outcome, planCall, type Search, skipped } from './call.js';
import { CircuitBreaker } from './circuit-breaker.js';
import type { Requester } from './requester.js';
import { ServerCaller } from './server-caller.js';

/** The `kind` of every live hit. */
export const LIVE_KIND = 'result';
const MAX_SKIPPED = 100;

export interface LiveQuery {
  /** The query without its filters. */
  text: string;
  /** The visible servers that have a search tool, likeliest first. */
  servers: Capability[];
  limit: number;
  deadlineMs: number;
  /** How much of the deadline has gone already. */
  spentMs: number;
}

export interface LiveAnswers {
  /** The hits of each server that had any, in the order of the servers. */
  answers: SearchResult[][];
  sources: SearchSource[];
}

/** Asks the teams' own servers, side by side and under one deadline. */
@Injectable()
export class FanOut {
  constructor(
    private readonly dialler: Dialler,
    private readonly calls: ServerCaller,
    private readonly breaker: CircuitBreaker,
    private readonly connections: Connections,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async ask(requester: Requester, query: LiveQuery): Promise<LiveAnswers> {
    const { text, servers, limit, deadlineMs, spentMs } = query;
    const search: Search = {
      ...requester,
      subject: subjectTokenOf(requester),
      callerKey: limitKeyOf(requester.caller, this.connections.addressOf(requester.request)),
      text,
      deadlineMs,
      deadline: deadlineIn(deadlineMs - spentMs),
      budget: new ReplyBudget(),
    };
    const asked = await Promise.all(
      this.choose(search, servers).map(async ([server, plan]) => {
        const { hits, ...outcome } = 'status' in plan ? plan : await this.calls.call(plan);
        const source = { org_id: server.org_id, server: server.name, ...outcome, hits: hits?.length };
        return { source, results: hits?.slice(0, limit).map((hit, rank) => toResult(server, hit, rank)) ?? [] };
      }),
    );
    return {
      answers: asked.map(({ results }) => results).filter((results) => results.length > 0),
      sources: asked.map(({ source }) => source),
    };
  }

  /** Chooses the servers to call. One that cannot be called leaves its place to the next likeliest. */
  private choose(search: Search, servers: Capability[]): [Capability, Call | Outcome][] {
    const chosen: [Capability, Call | Outcome][] = [];
    const remaining = { calls: this.settings.live.maxServers, skips: MAX_SKIPPED };
    for (const server of servers) {
      if (remaining.calls <= 0 && remaining.skips <= 0) break;
      const plan = remaining.calls > 0 ? this.plan(search, server) : skipped('too_many_servers');
      if (remaining['status' in plan ? 'skips' : 'calls']-- > 0) chosen.push([server, plan]);
    }
    return chosen;
  }

  private plan(search: Search, server: Capability): Call | Outcome {
    const plan = planCall(this.dialler, search, server);
    return 'circuitCall' in plan && this.breaker.isOpen(plan.circuitCall) ? skipped('keeps_failing') : plan;
  }
}

/** A hit's origin is taken from the catalog and not from the reply, so no server can speak in another's name. */
function toResult(server: Capability, hit: Hit, rank: number): SearchResult {
  const { id, org_id, name, endpoint, auth_required, scopes, deprecated } = server;
  return {
    id: `${id.replace(/^server:/, 'live:')}/${digestOf(hit).slice(0, 12)}`,
    kind: LIVE_KIND,
    org_id,
    server: name,
    ...hit,
    endpoint,
    auth_required,
    scopes,
    deprecated,
    score: 1 / (1 + rank),
    source: 'live',
  };
}
