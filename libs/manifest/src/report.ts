import type { Fault } from './fault.js';

const MAX_FAULTS = 100;
const MAX_QUOTED = 80;

/** A fault before it has a file and a line. */
export type Problem = Pick<Fault, 'code' | 'message' | 'fix'>;
export type Position = Pick<Fault, 'line' | 'column'>;

interface Finding extends Problem {
  at: number;
}

/** A fatal fault, thrown to stop compiling. The compiler reports it as an error at the offset `at`. */
export class Refusal extends Error {
  constructor(
    readonly at: number,
    readonly problem: Problem,
  ) {
    super(problem.message);
  }
}

/** Collects the faults of one file by offset. A fault reached through many aliases counts once. */
export class Report {
  readonly #errors = new Map<string, Finding>();
  readonly #warnings = new Map<string, Finding>();
  readonly #lineStarts = [0];

  constructor(private readonly file: string) {}

  get failed(): boolean {
    return this.#errors.size > 0;
  }

  /** Until this is called, and for input that has no lines, every position is 1:1. */
  indexLines(text: string): void {
    for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) this.#lineStarts.push(at + 1);
  }

  error(at: number, problem: Problem): void {
    this.#errors.set(`${at} ${problem.message}`, { at, ...problem });
  }

  warn(at: number, problem: Problem): void {
    this.#warnings.set(`${at} ${problem.message}`, { at, ...problem });
  }

  position(at: number): Position {
    let [low, high] = [0, this.#lineStarts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.#lineStarts[middle]! <= at) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: at - this.#lineStarts[low]! + 1 };
  }

  /** In the file's order. When there are too many, warnings make way for errors. */
  faults(): Fault[] {
    const errors = this.#first(this.#errors, 'error', MAX_FAULTS);
    const warnings = this.#first(this.#warnings, 'warning', MAX_FAULTS - errors.length);
    const shown = [...errors, ...warnings].toSorted((a, b) => a.line - b.line || a.column - b.column);
    const more = this.#errors.size + this.#warnings.size - shown.length;
    if (more === 0) return shown;
    const summary: Fault = {
      ...shown.at(-1)!,
      severity: this.#errors.size > errors.length ? 'error' : 'warning',
      code: 'more_faults',
      message: `${more} more ${more === 1 ? 'fault is' : 'faults are'} not shown.`,
      fix: 'Fix the ones above and check again.',
    };
    return [...shown, summary];
  }

  #first(findings: Map<string, Finding>, severity: Fault['severity'], count: number): Fault[] {
    return [...findings.values()]
      .toSorted((a, b) => a.at - b.at)
      .slice(0, count)
      .map(({ at, code, message, fix }) => ({ severity, code, file: this.file, ...this.position(at), message, fix }));
  }
}

/** Shows the user's text in a message: short, on one line, and never an address or path, which may hold a secret. */
export function quote(text: string): string {
  const short = text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text;
  if (/:\/\/|\\|(?:^|[\s:=])(?:~|\.{0,2}\/)/.test(short)) return '"…"';
  return `"${short.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, '\uFFFD')}"`;
}
