import { hash } from 'node:crypto';
import { isDeeperThan, isObject } from '#manifest';
import { FrontdeskError } from '../platform/errors/frontdesk-error.js';
import { MAX_DEPTH, MAX_MESSAGE_KIB } from './limits.js';

export function checkSize(content: object): void {
  // Depth is checked first, because `JSON.stringify` recurses.
  if (isDeeperThan(MAX_DEPTH, content)) {
    throw new FrontdeskError('request_invalid', `A message may have at most ${MAX_DEPTH} levels of nesting.`);
  }
  if (Buffer.byteLength(JSON.stringify(content)) > MAX_MESSAGE_KIB * 1024) {
    throw new FrontdeskError('too_large', `A message may have at most ${MAX_MESSAGE_KIB} KiB.`);
  }
}

/** A digest that does not depend on the order of the keys. */
export function digestOf(content: object): string {
  return hash('sha256', JSON.stringify(content, withSortedKeys), 'base64url');
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).toSorted(([a], [b]) => (a < b ? -1 : 1)));
}
