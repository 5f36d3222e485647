import type { Problem } from './schemas/index.js';

/** The server answered with a refusal. Branch on `code`. */
export class ProblemError extends Error {
  override readonly name = 'ProblemError';
  readonly code: string;
  readonly status: number;

  constructor(
    readonly problem: Problem,
    readonly retryAfterSeconds?: number,
  ) {
    super(problem.detail);
    this.code = problem.code;
    this.status = problem.status;
  }
}

/** No complete answer came. A write may or may not have been made. */
export class UnreachableError extends Error {
  override readonly name = 'UnreachableError';

  constructor(
    readonly url: string,
    cause: unknown,
  ) {
    super(`Cannot reach ${url}: ${reasonOf(cause)}.`, { cause });
  }
}

/** Whether the same request may succeed later. */
export function isOutage(error: unknown): error is ProblemError | UnreachableError {
  if (error instanceof ProblemError) return error.status === 429 || error.status >= 500;
  return error instanceof UnreachableError;
}

/** `fetch` says only "fetch failed", and keeps the reason in `cause`. */
function reasonOf(thrown: unknown): string {
  if (!(thrown instanceof Error)) return String(thrown);
  if (thrown.name === 'TimeoutError') return 'no answer came in time';
  if (thrown instanceof AggregateError) return reasonOf(thrown.errors[0]);
  return thrown.cause === undefined ? thrown.message.trim() : reasonOf(thrown.cause);
}
