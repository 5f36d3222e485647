import { parseReference } from './references.js';
import { parseSource } from './source.js';
import { childOf } from './values.js';

/** The relative paths in a file's `$ref`s, as seen from that file. One that cannot be parsed has none. */
export function referencedFiles(text: string): string[] {
  const files = new Set<string>();
  // A set grows as it is walked, and holds what an alias repeats only once.
  const values = new Set([text.includes('$ref') ? valueOf(text) : undefined]);
  for (const value of values) {
    const reference = childOf(value, '$ref');
    const file = typeof reference === 'string' && parseReference(reference)?.file;
    if (file && !/^(?:[/\\]|[a-z]:)/i.test(file)) files.add(file);
    for (const child of Object.values(value ?? {})) if (typeof child === 'object') values.add(child);
  }
  return [...files];
}

function valueOf(text: string): object | null | undefined {
  try {
    const { value } = parseSource(text);
    return typeof value === 'object' ? value : undefined;
  } catch {
    return undefined;
  }
}
