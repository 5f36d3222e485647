import { LIMITS } from '../limits.js';
import { tooLarge } from '../refusals.js';

/** Estimates without serialising, since a default shared by 10,000 entries can stand for gigabytes. */
export function checkExpandedSize(source: unknown): void {
  let size = 0;
  const add = (value: unknown): void => {
    size += 2 + (typeof value === 'string' ? Buffer.byteLength(value) : 0);
    if (size > LIMITS.expandedBytes) {
      throw tooLarge('The manifest, with its aliases and defaults written out,', LIMITS.expandedBytes);
    }
    if (Array.isArray(value)) value.forEach(add);
    else if (typeof value === 'object' && value !== null) Object.entries(value).flat().forEach(add);
  };
  add(source);
}
