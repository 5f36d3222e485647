import { STATUS_CODES } from 'node:http';
import type { HttpAnswer } from './exchange.js';

export interface Body {
  /** Undefined if it is not text. */
  text?: string;
  json?: unknown;
}

const MAX_JSON_DEPTH = 64;

export function isSuccess({ status }: HttpAnswer): boolean {
  return status >= 200 && status < 300;
}

export function statusText({ status }: HttpAnswer): string {
  return `HTTP ${status} ${STATUS_CODES[status] ?? ''}`.trim();
}

export function bodyOf({ bytes, headers, type }: HttpAnswer): Body {
  const charset = /charset="?([\w-]+)/i.exec(String(headers['content-type']))?.[1] ?? 'utf-8';
  let text: string;
  try {
    text = new TextDecoder(charset, { fatal: true }).decode(bytes);
  } catch {
    return {};
  }
  return text.includes('\0') ? {} : { text, json: /[/+]json$/.test(type) ? exactJson(text) : undefined };
}

/** Stands for a body that is not text. */
export function binaryText({ type, bytes }: HttpAnswer): string {
  return `[${type || 'binary'}, ${bytes.length} bytes]`;
}

/** Undefined if parsing would round a number, such as a 64-bit id. */
function exactJson(text: string): unknown {
  const isExact = (value: unknown, depth: number): boolean =>
    typeof value === 'object' && value !== null
      ? depth < MAX_JSON_DEPTH && Object.values(value).every((each) => isExact(each, depth + 1))
      : typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  try {
    const value: unknown = JSON.parse(text);
    return isExact(value, 0) ? value : undefined;
  } catch {
    return undefined;
  }
}
