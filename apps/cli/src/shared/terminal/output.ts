import type { Io } from '../io.js';
import { printable, printableJson } from './printable.js';
import { Progress, type ReportProgress } from './progress.js';

/** The only way to the terminal, so that nothing from a file or a server reaches it unescaped. */
export class Output {
  readonly #progress: Progress;

  constructor(
    private readonly io: Io,
    readonly wantsJson: () => boolean,
  ) {
    this.#progress = new Progress(io.stderr);
  }

  /** Whether a person watches stderr, and no program was promised plain output. */
  get isWatched(): boolean {
    return this.io.stderr.isTTY === true && this.io.env.TERM !== 'dumb' && !this.wantsJson();
  }

  /** Shows the label, and what the work reports, while it runs. Pipes, logs and `--json` get none of it. */
  during<T>(label: string, work: (report: ReportProgress) => Promise<T>): Promise<T> {
    return this.isWatched ? this.#progress.during(label, work) : work(() => {});
  }

  /** The command's result: the value with `--json`, and otherwise the lines. */
  result(value: unknown, lines: string[]): void {
    if (this.wantsJson()) this.json(value);
    else this.#write('stdout', toText(lines));
  }

  /** One of a series of results. With `--json`, each takes one line. */
  event(value: unknown, lines: string[]): void {
    this.#write('stdout', toText(this.wantsJson() ? [JSON.stringify(value)] : lines));
  }

  json(value: unknown): void {
    this.#write('stdout', `${printableJson(value)}\n`);
  }

  /** Remarks, warnings and errors. */
  note(lines: string | string[]): void {
    this.#write('stderr', toText([lines].flat()));
  }

  #write(stream: 'stdout' | 'stderr', text: string): void {
    this.#progress.erase();
    this.io[stream].write(text);
  }
}

function toText(lines: string[]): string {
  return lines.map((line) => `${printable(line)}\n`).join('');
}
