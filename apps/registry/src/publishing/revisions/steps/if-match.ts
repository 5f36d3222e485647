import { FrontdeskError } from '../../../platform/errors/frontdesk-error.js';

/**
 * Enforces `If-Match`. A tag is a revision number, or a document's ETag, which starts with one. `"0"` means that
 * nothing is live yet, and `*` that something is.
 */
export function checkIfMatch(header: string | undefined, live: number | undefined): void {
  if (header === undefined) return;
  const matches = header.split(',').some((tag) => {
    if (tag.trim() === '*') return live !== undefined;
    return /^(?:W\/)?"?(\d+)(?:-[\w-]+)?"?$/.exec(tag.trim())?.[1] === String(live ?? 0);
  });
  if (matches) return;
  const state = live === undefined ? 'nothing is live ("0")' : `revision "${live}" is live`;
  throw new FrontdeskError('revision_mismatch', `If-Match does not hold: ${state}. Review the difference and retry.`);
}
