import { FrontdeskError } from '../platform/errors/frontdesk-error.js';

interface PagePosition {
  id: string;
  created_at: string;
}

/** The cursor holds a position and not a row, so it still works after that row is deleted. */
export function cursorOf({ created_at, id }: PagePosition): string {
  return `${Date.parse(created_at)}-${id}`;
}

export function positionOf(cursor: string): PagePosition {
  const [, time, id] = /^(\d{1,13})-(.+)$/.exec(cursor) ?? [];
  if (!id) throw new FrontdeskError('request_invalid', 'cursor: must be the `next_cursor` of the page before.');
  return { id, created_at: new Date(Number(time)).toISOString() };
}
