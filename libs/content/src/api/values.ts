import { isObject } from '#manifest';

export type Fields = Record<string, unknown>;
/** The keys from a document's root to one of its values. */
export type Path = string[];

export const MAX_NESTING = 200;

export function childOf(value: unknown, key: string): unknown {
  if (Array.isArray(value)) return /^\d+$/.test(key) ? value[Number(key)] : undefined;
  return isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}

/** Text that can be stored, of at most `length` characters. */
export function truncate(value: unknown, length: number): string | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  const text = String(value);
  const kept = text.length > length ? `${text.slice(0, length - 1).replace(/[\uD800-\uDBFF]$/, '')}…` : text;
  return kept.replaceAll('\0', '').toWellFormed().trim() || undefined;
}

export function truncateLine(value: unknown, length: number): string | undefined {
  return truncate(value, length)?.replaceAll(/[\s\p{Cc}]+/gu, ' ');
}

/** A number of characters to spend, so that aliases and references cannot multiply a small file. */
export class Budget {
  constructor(
    private left: number,
    private readonly parent?: Budget,
  ) {}

  /** Whether this budget, or one nested in it, has refused anything. */
  hasRefused = false;

  /** Spends nothing if it does not fit. */
  take(amount: number): boolean {
    if (amount <= this.left && this.parent?.take(amount) !== false) {
      this.left -= amount;
      return true;
    }
    this.refuse();
    return false;
  }

  /** Spends a value's size if it fits. Measuring stops as soon as it is over the budget. */
  takeValue(value: unknown): boolean {
    let size = 0;
    const fits = (part: unknown, depth: number): boolean => {
      size += typeof part === 'string' ? part.length + 4 : 4;
      if (size > this.left || depth > 20) return false;
      if (Array.isArray(part)) return part.every((item) => fits(item, depth + 1));
      return !isObject(part) || keysOf(part).every((key) => fits(key, depth) && fits(part[key], depth + 1));
    };
    return this.take(fits(value, 0) ? size : Infinity);
  }

  refuse(): void {
    this.hasRefused = true;
    this.parent?.refuse();
  }
}

const knownKeys = new WeakMap<Fields, string[]>();

/** Cached, since thousands of references may lead to one large map. */
export function keysOf(fields: Fields): string[] {
  let keys = knownKeys.get(fields);
  if (!keys) knownKeys.set(fields, (keys = Object.keys(fields)));
  return keys;
}
