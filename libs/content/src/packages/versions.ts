import { headingsOf } from '../prose/headings.js';

const MAX_VERSIONS = 1000;
/** First in its heading, but for a word such as "Version" or a package's name. Dates such as 24.12.2026 are none. */
const VERSION =
  /^(?:(?:version|release):? |[@\w./-]+(?:@| (?=v\d|\d+\.\d+\.\d)))?\[?v?(?!\d\d?\.\d\d?\.(?:19|20)\d\d\b)(\d+(?:\.\d+){1,3}(?:[-.]?[a-z][\w.-]*\w|-\d+)?(?:\+[\w.]+)?)(?=[\]:]?(?:\s|$))/i;

/** The present version, then the changelog's from the newest down. */
export function versionsOf(present: string | undefined, changelog: string): string[] {
  const found = headingsOf(changelog).flatMap(({ text, level }) => {
    const version = VERSION.exec(text)?.[1];
    return version === undefined ? [] : { version, level, isBare: /^\[?v?\d/.test(text) };
  });
  // "Node 18.0.0" below a release's own heading is one of its notes.
  const top = found.reduce((least, { level }) => Math.min(least, level), Infinity);
  const listed = found
    .filter(({ level, isBare }) => isBare || level === top)
    .map(({ version }) => ({ version, key: sortKey(version) }))
    .toSorted((a, b) => Number(a.key < b.key) - Number(a.key > b.key))
    .map(({ version }) => version);
  return [...new Set(present === undefined ? listed : [present, ...listed])].slice(0, MAX_VERSIONS);
}

/** Numbers compare as numbers, and a pre-release comes before its release. */
function sortKey(version: string): string {
  const [, release = '', suffix = ''] = /^(\d+(?:\.\d+)*)[-.]?([^+]*)/.exec(version)!;
  const numbers = [...release.split('.'), '0', '0'].slice(0, 4).join('.');
  const stage = suffix === '' || suffix.startsWith('post') ? `~${suffix}` : suffix;
  return `${numbers} ${stage}`.replaceAll(/\d+/g, (digits) => digits.padStart(16, '0'));
}
