import type { Io } from '../io.js';
import { printable, printableJson } from './printable.js';

/** The only way to the terminal, so that nothing from a file or a server reaches it unescaped. */
export class Output {
  constructor(
    private readonly io: Io,
    readonly wantsJson: () => boolean,
  ) {}

  /** The command's result: the value with `--json`, and otherwise the lines. */
  result(value: unknown, lines: string[]): void {
    if (this.wantsJson()) this.json(value);
    else this.io.stdout.write(toText(lines));
  }

  /** One of a series of results. With `--json`, each takes one line. */
  event(value: unknown, lines: string[]): void {
    this.io.stdout.write(toText(this.wantsJson() ? [JSON.stringify(value)] : lines));
  }

  json(value: unknown): void {
    this.io.stdout.write(`${printableJson(value)}\n`);
  }

  /** Progress, warnings and errors. */
  note(lines: string | string[]): void {
    this.io.stderr.write(toText([lines].flat()));
  }
}

function toText(lines: string[]): string {
  return lines.map((line) => `${printable(line)}\n`).join('');
}
