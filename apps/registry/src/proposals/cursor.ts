import { FrontdeskError } from '../platform/errors/frontdesk-error.js';

interface Place {
  id: string;
  created_at: string;
}

/** A place and not a row, so that it still works once that row is deleted. */
export function cursorOf({ created_at, id }: Place): string {
  return `${Date.parse(created_at)}-${id}`;
}

export function placeOf(cursor: string): Place {
  const [, time, id] = /^(\d{1,13})-(.+)$/.exec(cursor) ?? [];
  if (!id) throw new FrontdeskError('request_invalid', 'cursor: must be the `next_cursor` of the page before.');
  return { id, created_at: new Date(Number(time)).toISOString() };
}
