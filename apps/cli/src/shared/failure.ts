import { CommanderError } from 'commander';
import { type Problem, ProblemError, UnreachableError } from '#client';

export const EXIT = { success: 0, refused: 1, usage: 2, unreachable: 3 } as const;

type Evidence = Pick<Problem, 'faults' | 'changes' | 'stranded'>;

/** An expected failure that the CLI finds by itself. */
export class CliError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly evidence: Evidence = {},
  ) {
    super(message);
  }
}

export class UsageError extends CliError {
  constructor(message: string) {
    super('usage', message);
  }
}

/** Sets a failing exit code after the result was printed, as with `--fail-on-breaking`. */
export class FailedResult extends Error {
  constructor(
    message: string,
    readonly exitCode: number = EXIT.refused,
  ) {
    super(message);
  }
}

/** The registry did not start. The message may have several lines, and quotes no file or server. */
export class StartError extends Error {}

export interface Failure {
  exitCode: number;
  /** What `--json` prints. */
  report: Partial<Problem> & Pick<Problem, 'code' | 'detail'> & { retry_after?: number };
  /** The message for people, where it has several lines. */
  lines?: string[];
  /** Stdout already holds the result, and must stay one JSON value. */
  hasResult?: boolean;
}

/** The one place that decides exit codes. */
export function toFailure(thrown: unknown): Failure {
  if (thrown instanceof ProblemError) {
    const exitCode = [502, 503, 504].includes(thrown.status) ? EXIT.unreachable : EXIT.refused;
    return { exitCode, report: { ...thrown.problem, retry_after: thrown.retryAfterSeconds } };
  }
  if (thrown instanceof UnreachableError) {
    return { exitCode: EXIT.unreachable, report: { code: 'unreachable', detail: thrown.message } };
  }
  if (thrown instanceof CliError) {
    const exitCode = thrown instanceof UsageError ? EXIT.usage : EXIT.refused;
    return { exitCode, report: { code: thrown.code, detail: thrown.message, ...thrown.evidence } };
  }
  if (thrown instanceof FailedResult) {
    return { exitCode: thrown.exitCode, report: { code: 'finding', detail: thrown.message }, hasResult: true };
  }
  if (thrown instanceof CommanderError) {
    const detail = thrown.code === 'commander.help' ? 'A command is needed.' : thrown.message.replace(/^error: /, '');
    return { exitCode: EXIT.usage, report: { code: 'usage', detail: detail.replaceAll('\n', ' ') } };
  }
  if (thrown instanceof StartError) {
    const report = { code: 'start_failed', detail: thrown.message };
    return { exitCode: EXIT.refused, report, lines: thrown.message.split('\n') };
  }
  // Only a bug gets here, and whoever reports it needs the stack.
  const lines = thrown instanceof Error ? thrown.stack?.split('\n') : undefined;
  return { exitCode: EXIT.refused, report: { code: 'internal', detail: String(thrown) }, lines };
}
