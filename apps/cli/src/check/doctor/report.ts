import { ProblemError, UnreachableError } from '#client';
import { CliError, EXIT, Finding, UsageError } from '../../shared/failure.js';
import { count } from '../../shared/terminal/layout.js';
import type { Output } from '../../shared/terminal/output.js';

/** A host chooses much of what is quoted. */
const MAX_TEXT_LENGTH = 600;
const MAX_LISTED = 5;
const STATUS_WIDTH = 9;
const NAME_WIDTH = 15;

type Status = 'ok' | 'warning' | 'failed' | 'skipped';

export interface Verdict<T = never> {
  status: Status;
  seen: string;
  change?: string;
  /** What later checks build on. Without it they are skipped. */
  gives?: T;
  /** Set if the registry gave no answer, which has an exit code of its own. */
  isRegistryAway?: boolean;
}

interface Check extends Pick<Verdict, 'status' | 'seen' | 'change'> {
  name: string;
}

export const ok = (seen: string, change?: string): Verdict => ({ status: 'ok', seen, change });
export const warning = (seen: string, change: string): Verdict => ({ status: 'warning', seen, change });
export const failed = (seen: string, change: string): Verdict => ({ status: 'failed', seen, change });
export const skipped = (seen: string): Verdict => ({ status: 'skipped', seen });

export function listed(items: string[]): string {
  const more = items.length - MAX_LISTED;
  return items.slice(0, MAX_LISTED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** Stands in for what an earlier check could not give. */
export class Missing {
  constructor(readonly reason: string) {}
}

export function given<T>(value: T | Missing): T | undefined {
  return value instanceof Missing ? undefined : value;
}

/** Runs checks, and prints each as it ends, since the next may wait for a timeout. */
export class Report {
  private readonly checks: Check[] = [];
  isRegistryAway = false;

  constructor(
    private readonly output: Output,
    private readonly target: string,
  ) {
    output.note(`Checking ${target}`);
  }

  async check<In, Out = never>(
    name: string,
    input: In | Missing,
    judge: (input: In) => Verdict<Out> | Promise<Verdict<Out>>,
  ): Promise<Out | Missing> {
    let verdict: Verdict<Out>;
    try {
      verdict =
        input instanceof Missing
          ? skipped(input.reason)
          : await this.output.during(`Checking ${name}`, async () => judge(input));
    } catch (error) {
      verdict = verdictOn(error);
    }
    const { status, seen, change, gives } = verdict;
    const check = { name, status, seen: clipped(seen), change: change && clipped(change) };
    this.checks.push(check);
    if (verdict.isRegistryAway) this.isRegistryAway = true;
    if (!this.output.wantsJson()) this.output.result(check, linesOf(check));
    return gives ?? (input instanceof Missing ? input : new Missing(`It depends on the ${name} check.`));
  }

  finish(): void {
    const { output, target, checks } = this;
    const named = (status: Status): string[] => checks.flatMap((check) => (check.status === status ? check.name : []));
    const failures = named('failed');
    const result = { ok: failures.length === 0, target, checks };
    const tally = `${named('ok').length} ok, ${count(named('warning').length, 'warning')}, ${failures.length} failed, ${named('skipped').length} skipped`;
    output.result(result, ['', tally]);
    if (this.isRegistryAway) throw new Finding('The registry cannot be reached.', EXIT.unreachable);
    if (!result.ok) throw new Finding(`${count(failures.length, 'check')} failed: ${failures.join(', ')}.`);
  }
}

/** A request that fails midway spoils one check, and not the report. */
function verdictOn(error: unknown): Verdict {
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
