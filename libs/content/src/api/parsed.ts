import type { Problem } from '#manifest';
import type { Path } from './values.js';

/** A parsed file. The values of YAML aliases are shared, not copied, so a walk over it must be bounded. */
export interface Source {
  value: unknown;
  /** The offset of the deepest key of the path that is written there, and a number's own spelling. */
  find(path: Path): { at: number; number?: string };
}

export class Unreadable extends Error {
  readonly problem: Problem;

  constructor(
    readonly at: number,
    code: string,
    message: string,
    fix: string,
  ) {
    super(message);
    this.problem = { code, message, fix };
  }
}
