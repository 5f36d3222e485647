import { byteSize } from './layout.js';
import { printable } from './printable.js';

/** Says how far the work has come, as in "3 of 12". */
export type ReportProgress = (detail: string) => void;

interface Task {
  label: string;
  detail?: string;
  startedAt: number;
}

const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const FRAME_MS = 100;
const ERASE = '\r\u001B[K';
const NO_WRAP = '\u001B[?7l';
const WRAP = '\u001B[?7h';

/** One line on a terminal that shows the innermost task, and is gone when the work ends. */
export class Progress {
  readonly #tasks: Task[] = [];
  #isDrawn = false;

  constructor(private readonly terminal: { write(text: string): unknown }) {}

  async during<T>(label: string, work: (report: ReportProgress) => Promise<T>): Promise<T> {
    const task: Task = { label, startedAt: Date.now() };
    this.#tasks.push(task);
    this.#draw();
    const timer = setInterval(() => this.#draw(), FRAME_MS).unref();
    let reportedAt = 0;
    try {
      return await work((detail) => {
        task.detail = detail;
        // Draw here too, since synchronous work keeps the timer from firing.
        if (Date.now() - reportedAt < FRAME_MS) return;
        reportedAt = Date.now();
        this.#draw();
      });
    } finally {
      clearInterval(timer);
      this.#tasks.splice(this.#tasks.indexOf(task), 1);
      this.erase();
    }
  }

  /** Makes room for other output. The next frame draws the line again, below it. */
  erase(): void {
    if (this.#isDrawn) this.terminal.write(ERASE);
    this.#isDrawn = false;
  }

  #draw(): void {
    const task = this.#tasks.at(-1);
    if (!task) return;
    const elapsedMs = Math.max(0, Date.now() - task.startedAt);
    const frame = FRAMES[Math.floor(elapsedMs / FRAME_MS) % FRAMES.length];
    const detail = task.detail === undefined ? '' : `: ${task.detail}`;
    const time = elapsedMs < 2000 ? '' : ` (${Math.floor(elapsedMs / 1000)} s)`;
    // A line that wrapped could not be erased. The cursor goes back so that the service's logs overwrite the line.
    this.terminal.write(`${ERASE}${NO_WRAP}${frame} ${printable(task.label + detail)}${time}${WRAP}\r`);
    this.#isDrawn = true;
  }
}

/** Passes the bytes on, and reports how many have gone by. */
export async function* counted(bytes: AsyncIterable<Uint8Array>, report: ReportProgress): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of bytes) {
    report(byteSize((size += chunk.length)));
    yield chunk;
  }
}
