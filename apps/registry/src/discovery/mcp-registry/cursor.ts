import { z } from 'zod';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { serverFilter } from './schemas.js';

const cursor = z.object({
  after: z.object({ orgId: z.string(), name: z.string(), version: z.string() }),
  filter: serverFilter.extend({ include_deleted: z.boolean().optional() }),
});
export type Cursor = z.output<typeof cursor>;
export type Position = Cursor['after'];

/** VS Code neither escapes a cursor nor repeats its search, so the cursor is URL-safe and carries the filters. */
export function writeCursor(content: Cursor): string {
  return Buffer.from(JSON.stringify(content)).toString('base64url');
}

export function readCursor(text: string): Cursor {
  try {
    return cursor.parse(JSON.parse(Buffer.from(text, 'base64url').toString()));
  } catch {
    throw new FrontdeskError('request_invalid', 'cursor: must be the `nextCursor` of the page before.');
  }
}
