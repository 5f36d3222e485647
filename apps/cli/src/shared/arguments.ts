import { InvalidArgumentError } from 'commander';
// This file avoids `#manifest`'s index: every command loads it, and most have no use for the compiler.
import { VISIBILITIES, type Visibility } from '#manifest/model/manifest';
import { isOrgId, normalizeHost, ORG_ID_RULE } from '#manifest/names';

const MAX_NUMBER = 2_147_483_647;
const UNIT_SECONDS = { s: 1, m: 60, h: 3600, d: 86_400 };
const ZONED_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)? ?(?:Z|[+-]\d\d:?\d\d)$/;

export function parseOrgId(text: string): string {
  const orgId = text.trim().toLowerCase();
  return isOrgId(orgId) ? orgId : refuse(`An org id has ${ORG_ID_RULE}.`);
}

export function parseHost(text: string): string {
  return normalizeHost(text) ?? refuse('Give a host name, such as api.example.com.');
}

export function parseVisibility(text: string): Visibility {
  return VISIBILITIES.find((level) => level === text.toLowerCase()) ?? refuse(`Use ${VISIBILITIES.join(', ')}.`);
}

export function parseWholeNumber(text: string): number {
  return /^\d+$/.test(text) && Number(text) <= MAX_NUMBER ? Number(text) : refuse('Give a whole number.');
}

export function parsePositive(text: string): number {
  return parseWholeNumber(text) || refuse('The lowest is 1.');
}

/** An id that the registry or git made. */
export function parseId(text: string): string {
  return /^\w[\w.+-]{0,63}$/.test(text) ? text : refuse('An id has up to 64 letters, digits, ".", "+" or "-".');
}

export function parseServerName(text: string): string {
  return /^\.{0,2}$/.test(text) ? refuse('Give the name of a server.') : text;
}

/** A time with its zone, or seconds since 1970, as ISO 8601. Without a zone, the order of commits would be a guess. */
export function parseTime(text: string): string {
  const time = /^\d{9,10}$/.test(text) ? Number(text) * 1000 : ZONED_TIME.test(text) ? Date.parse(text) : NaN;
  if (Number.isNaN(time)) refuse('Give a time with its zone, such as 2026-03-01T09:30:00Z, or seconds since 1970.');
  return new Date(time).toISOString();
}

/** In seconds. */
export function parseLifetime(text: string): number | 'never' {
  if (text === 'never') return text;
  const [, count, unit] = /^([1-9]\d{0,5})([smhd])$/.exec(text) ?? refuse('Write it as 90d, 12h, 15m, 30s or never.');
  return Number(count) * UNIT_SECONDS[unit as keyof typeof UNIT_SECONDS];
}

/** Makes an option repeatable. */
export function each(parse: (text: string) => string | string[]): (text: string, earlier?: string[]) => string[] {
  return (text, earlier = []) => earlier.concat(parse(text));
}

function refuse(reason: string): never {
  throw new InvalidArgumentError(reason);
}
