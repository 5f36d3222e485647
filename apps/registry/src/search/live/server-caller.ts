import { Inject, Injectable } from '@nestjs/common';
import { deadlineIn, type DialError, Dialler, msUntil, NoTokenError, searchServer } from '#outbound';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { AnswerCache } from './answer-cache.js';
import { type Call, type Outcome, skipped } from './call.js';
import { CircuitBreaker, type Cause } from './circuit-breaker.js';
import { Semaphore } from './semaphore.js';

/** The part of a deadline that Redis may use up. */
const CACHE_SHARE = 0.1;
/** Timers may fire a little early. */
const SLACK_MS = 5;

/** Gets one server's answer: from the cache, from an equal call that is under way, or from the server. */
@Injectable()
export class ServerCaller {
  private readonly semaphore: Semaphore;
  private readonly running = new Map<string, Promise<Outcome>>();

  constructor(
    private readonly dialler: Dialler,
    private readonly cache: AnswerCache,
    private readonly breaker: CircuitBreaker,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly log: Logger,
  ) {
    this.semaphore = new Semaphore(settings.live.concurrency);
  }

  /** Equal calls share one request, which also ends a loop through a relay that drops the hop header. */
  call(call: Call): Promise<Outcome> {
    const key = `${call.key} ${call.search.deadlineMs}`;
    const outcome = this.running.get(key) ?? this.answer(call).finally(() => this.running.delete(key));
    this.running.set(key, outcome);
    return outcome;
  }

  private async answer(call: Call): Promise<Outcome> {
    const { deadline, deadlineMs, budget } = call.search;
    this.breaker.begin(call.circuitCall);
    const hits = await this.cache.get(call.key, deadlineIn(deadlineMs * CACHE_SHARE));
    if (hits) return { status: 'ok', hits, cached: true };
    if (!(await this.semaphore.take(deadline))) return skipped('busy');

    const givenMs = msUntil(deadline);
    const reply = await searchServer(this.dialler, { ...call, deadline, budget });
    void reply.closed.then(() => this.semaphore.release());
    if ('failure' in reply) return this.recordFailure(call, { ...reply, givenMs });
    this.breaker.succeed(call.circuitCall);
    this.cache.set(call.key, reply.hits);
    return { status: 'ok', hits: reply.hits };
  }

  private recordFailure(
    { circuitCall, search, endpoint }: Call,
    { failure, sawQuery, givenMs }: { failure: DialError; sawQuery: boolean; givenMs: number },
  ): Outcome {
    if (failure.blocked) return skipped(failure.reason);
    const timedOut = msUntil(search.deadline) <= SLACK_MS;
    const reason = failure instanceof NoTokenError ? 'no_token' : failure.reason;
    // Only here can an operator learn why the token endpoint gave nothing.
    this.log[reason === 'no_token' ? 'warn' : 'debug'](
      { endpoint, reason },
      `A live search failed. ${failure.message}`,
    );

    const hadShortDeadline = timedOut && search.deadlineMs < this.settings.live.deadlineMs;
    const cause: Cause =
      hadShortDeadline || failure.reason === 'credentials_needed' ? 'caller' : sawQuery ? 'query' : 'server';
    // A server is not to blame for the time that its call spent in the queue.
    if (!timedOut || givenMs >= search.deadlineMs / 2) this.breaker.fail(circuitCall, cause, timedOut);
    return { status: timedOut ? 'timeout' : 'error', reason };
  }
}
