import type { ConfigEntry } from '#client';

/** What to put in a client's file. */
export interface Addition {
  rootKey: string;
  name: string;
  entry: ConfigEntry;
  /** A secret that VS Code is to ask for. */
  input?: { type: 'promptString'; id: string; description: string; password: true };
}

/** Reads and changes one format of file. */
export interface Editor {
  /** Throws a `SyntaxFault`. */
  read(text: string, rootKey: string): Record<string, unknown>;
  /** Adds or replaces the entry, and changes no other character. */
  put(text: string, addition: Addition): string;
}

/** Its message never quotes the file, which may hold secrets. */
export class SyntaxFault extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

export interface Splice {
  start: number;
  end?: number;
  text: string;
}

export function spliced(text: string, splices: Splice[]): string {
  let result = '';
  let position = 0;
  for (const { start, end = start, text: added } of splices.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(position, start) + added;
    position = Math.max(position, end);
  }
  return result + text.slice(position);
}

export function lineEndOf(text: string): string {
  return /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
}

export function lineStartAt(text: string, offset: number): number {
  const before = text.slice(0, offset);
  return Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1;
}
