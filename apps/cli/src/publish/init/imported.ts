import { LIMITS } from '#manifest';

/** All that is taken from a client's configuration. Its `env`, `headers`, `command` and `args` are not copied. */
export interface ImportedServer {
  name: string;
  endpoint?: string;
  fallbacks?: string[];
  /** Keys of the manifest, with one line of text each. */
  details?: Partial<Record<'title' | 'description' | 'version' | 'transport', string>>;
  /** What the user should check. Fixed text, never anything from the file. */
  remarks: string[];
}

export type Fields = Record<string, unknown>;

/** Leaves room for a number at the end. */
const MAX_NAME = LIMITS.nameLength - 8;

export const NO_URL = 'It has no URL, so it is listed without an endpoint.';
export const NOT_COPIED = 'Its headers or credentials were not copied. If callers need any, set auth_required.';

/** A key or a folder's name can be anything, while a name is one short line that no other entry of its kind has. */
export function withUniqueNames<T extends { name: string }>(entries: T[], fallback: string): T[] {
  const taken = new Set<string>();
  const lastNumbers = new Map<string, number>();
  return entries.map((entry) => {
    const base = singleLine(entry.name).slice(0, MAX_NAME).toWellFormed().trim() || fallback;
    let [name, number] = [base, lastNumbers.get(base) ?? 1];
    while (taken.has(name)) name = `${base}-${++number}`;
    taken.add(name);
    lastNumbers.set(base, number);
    return { ...entry, name };
  });
}

export function singleLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ').toWellFormed();
}
