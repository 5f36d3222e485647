import type { Problem } from '#manifest';

export type Path = readonly (string | number)[];

/** A parsed file. */
export interface Data {
  value: unknown;
  /** The offset of a value, or else of the nearest value around it. */
  at: (path: Path) => number;
}

/** Why a text cannot be read, and at which offset. */
export class Unreadable {
  constructor(
    readonly at: number,
    readonly problem: Problem,
  ) {}
}

export function tooLarge(what: string, limit: string, at = 0): Unreadable {
  return new Unreadable(at, {
    code: 'too_large',
    message: `${what} is past the limit of ${limit}.`,
    fix: 'Shorten it.',
  });
}

/** Turns a lone CR into LF. CRLF is left as it is, so that no offset moves. */
export function withoutBareCr(text: string): string {
  return text.replaceAll(/\r(?!\n)/g, '\n');
}
