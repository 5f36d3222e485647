import { ProblemError, UnreachableError } from '#client';
import { CliError, EXIT, FailedResult, UsageError } from '../../shared/failure.js';
import { count } from '../../shared/terminal/layout.js';
import type { Output } from '../../shared/terminal/output.js';

/** Caps a check's text, since much of it is quoted from the host. */
const MAX_TEXT_LENGTH = 600;
const MAX_LISTED = 5;
const STATUS_WIDTH = 9;
const NAME_WIDTH = 15;

type Status = 'ok' | 'warning' | 'failed' | 'skipped';

export interface CheckResult<T = never> {
  status: Status;
  seen: string;
  change?: string;
  /** The input of later checks. Without it they are skipped. */
  value?: T;
  /** Set if the registry gave no answer, which has an exit code of its own. */
  isRegistryDown?: boolean;
}

interface Check extends Pick<CheckResult, 'status' | 'seen' | 'change'> {
  name: string;
}

export const ok = (seen: string, change?: string): CheckResult => ({ status: 'ok', seen, change });
export const warning = (seen: string, change: string): CheckResult => ({ status: 'warning', seen, change });
export const failed = (seen: string, change: string): CheckResult => ({ status: 'failed', seen, change });
export const skipped = (seen: string): CheckResult => ({ status: 'skipped', seen });

export function listed(items: string[]): string {
  const more = items.length - MAX_LISTED;
  return items.slice(0, MAX_LISTED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** Takes the place of a value that an earlier check could not produce, so that later checks are skipped. */
export class Unavailable {
  constructor(readonly reason: string) {}
}

export function ifAvailable<T>(value: T | Unavailable): T | undefined {
  return value instanceof Unavailable ? undefined : value;
}

/** Runs checks, and prints each as it ends, since the next may wait for a timeout. */
export class Report {
  private readonly checks: Check[] = [];
  isRegistryDown = false;

  constructor(
    private readonly output: Output,
    private readonly target: string,
  ) {
    output.note(`Checking ${target}`);
  }

  async check<In, Out = never>(
    name: string,
    input: In | Unavailable,
    run: (input: In) => CheckResult<Out> | Promise<CheckResult<Out>>,
  ): Promise<Out | Unavailable> {
    let checkResult: CheckResult<Out>;
    try {
      checkResult =
        input instanceof Unavailable
          ? skipped(input.reason)
          : await this.output.during(`Checking ${name}`, async () => run(input));
    } catch (error) {
      checkResult = resultFor(error);
    }
    const { status, seen, change, value } = checkResult;
    const check = { name, status, seen: clipped(seen), change: change && clipped(change) };
    this.checks.push(check);
    if (checkResult.isRegistryDown) this.isRegistryDown = true;
    if (!this.output.wantsJson()) this.output.result(check, linesOf(check));
    return value ?? (input instanceof Unavailable ? input : new Unavailable(`It depends on the ${name} check.`));
  }

  finish(): void {
    const { output, target, checks } = this;
    const named = (status: Status): string[] => checks.flatMap((check) => (check.status === status ? check.name : []));
    const failures = named('failed');
    const result = { ok: failures.length === 0, target, checks };
    const tally = `${named('ok').length} ok, ${count(named('warning').length, 'warning')}, ${failures.length} failed, ${named('skipped').length} skipped`;
    output.result(result, ['', tally]);
    if (this.isRegistryDown) throw new FailedResult('The registry cannot be reached.', EXIT.unreachable);
    if (!result.ok) throw new FailedResult(`${count(failures.length, 'check')} failed: ${failures.join(', ')}.`);
  }
}

/** A request that fails midway fails its own check, and the report goes on. */
function resultFor(error: unknown): CheckResult {
  if (!isExpected(error)) throw error;
  return failed(error.message, "Run this again. If it stays, read the proxy's log and the registry's.");
}

export function isExpected(error: unknown): error is Error {
  if (error instanceof UsageError) return false;
  return error instanceof UnreachableError || error instanceof ProblemError || error instanceof CliError;
}

function clipped(text: string): string {
  return text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text;
}

function linesOf({ name, status, seen, change }: Check): string[] {
  const first = status.padEnd(STATUS_WIDTH) + name.padEnd(NAME_WIDTH) + seen;
  return change ? [first, `${' '.repeat(STATUS_WIDTH + NAME_WIDTH)}→ ${change}`] : [first];
}
