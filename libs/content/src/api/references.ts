import { percentDecoded } from '#manifest';
import type { Path } from './values.js';

/** How many references may lead straight to another. */
export const MAX_HOPS = 32;

export interface Reference {
  /** Relative to the file that refers to it. Empty for that file itself. */
  file: string;
  fragment: string;
}

/** Undefined for a URL. */
export function parseReference(text: string): Reference | undefined {
  if (/^(?:[a-z][a-z\d+.-]+:|\/\/)/i.test(text)) return undefined;
  const mark = text.includes('#') ? text.indexOf('#') : text.length;
  return { file: percentDecoded(text.slice(0, mark)), fragment: percentDecoded(text.slice(mark + 1)) };
}

/** Undefined if the fragment is an anchor's name. */
export function pathOf(fragment: string): Path | undefined {
  if (fragment === '' || fragment === '/') return [];
  const [first, ...keys] = fragment.split('/');
  return first === '' ? keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~')) : undefined;
}

export function referenceTo(path: Path): string {
  const keys = path.map((key) => encodeURIComponent(key.toWellFormed().replaceAll('~', '~0').replaceAll('/', '~1')));
  return ['#', ...keys].join('/');
}

/** Makes names that need no escapes in a reference, each of them once. */
export class UniqueNames {
  private readonly counts = new Map<string, number>();

  for(preferred: string): string {
    const name = preferred.slice(0, 100).replaceAll(/[^\w-]+/g, '_') || 'root';
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    return count === 1 ? name : `${name}.${count}`;
  }
}
