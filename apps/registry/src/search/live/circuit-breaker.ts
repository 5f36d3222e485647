import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';

const FAILURES = 3;
const PAUSE_MS = 30_000;
const FORGET_MS = 10 * 60_000;

/** One caller's call to one server. */
export interface CircuitCall {
  server: string;
  caller: string;
  deadlineMs: number;
}

/** What may have caused a failure: the caller's token or short deadline, the caller's query, or else the server. */
export type Cause = 'caller' | 'query' | 'server';

interface Circuit {
  /** The latest failures in a row. A timeout says nothing about a deadline that is longer than its own. */
  failures: { reportedBy?: string; appliesUpToMs: number }[];
  pausedUntil: number;
}

/**
 * Pauses a server that keeps failing. Each server has a circuit for every caller, which counts all that caller's
 * failures, and one for everyone, which no single caller can open by what it sends.
 */
@Injectable()
export class CircuitBreaker {
  private readonly circuits = new LRUCache<string, Circuit>({ max: 20_000, ttl: FORGET_MS });

  isOpen(attempt: CircuitCall): boolean {
    return this.trippedFor(attempt).some(({ pausedUntil }) => pausedUntil > Date.now());
  }

  /** Half-opens a circuit: after a pause, one call tries the server while the others still skip it. */
  begin(attempt: CircuitCall): void {
    for (const circuit of this.trippedFor(attempt)) circuit.pausedUntil = Date.now() + attempt.deadlineMs;
  }

  succeed(attempt: CircuitCall): void {
    for (const key of keysOf(attempt)) this.circuits.delete(key);
  }

  fail(attempt: CircuitCall, cause: Cause, timedOut: boolean): void {
    const [shared, own] = keysOf(attempt);
    const appliesUpToMs = timedOut ? attempt.deadlineMs : Infinity;
    this.add(own, { appliesUpToMs });
    if (cause !== 'caller')
      this.add(shared, { appliesUpToMs, reportedBy: cause === 'query' ? attempt.caller : undefined });
  }

  private add(key: string, failure: Circuit['failures'][number]): void {
    const earlier = this.circuits.get(key)?.failures ?? [];
    const others = earlier.filter(({ reportedBy }) => reportedBy === undefined || reportedBy !== failure.reportedBy);
    this.circuits.set(key, { failures: [...others, failure].slice(-FAILURES), pausedUntil: Date.now() + PAUSE_MS });
  }

  private trippedFor(attempt: CircuitCall): Circuit[] {
    return keysOf(attempt)
      .flatMap((key) => this.circuits.get(key) ?? [])
      .filter(
        ({ failures }) => failures.filter((each) => attempt.deadlineMs <= each.appliesUpToMs).length === FAILURES,
      );
  }
}

function keysOf({ server, caller }: CircuitCall): [shared: string, own: string] {
  return [server, `${server}\n${caller}`];
}
