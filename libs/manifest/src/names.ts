import { domainToASCII } from 'node:url';

const ORG_ID = /^[a-z0-9](?:[a-z0-9._-]{0,61}[a-z0-9])?$/;
const HOST_LABEL = /^[a-z0-9_](?:[a-z0-9_-]{0,61}[a-z0-9_])?$/;

export const ORG_ID_RULE = 'up to 63 lower-case letters, digits, "-", "_" or ".", with a letter or digit at each end';

export function isOrgId(text: string): boolean {
  return ORG_ID.test(text);
}

/** The canonical form in which a host is stored and looked up, or undefined if the text is not a host name. */
export function normalizeHost(text: string): string | undefined {
  const bare = text
    .trim()
    .replace(/:\d{1,5}$/, '')
    .replace(/\.$/, '');
  // The URL parser would drop or decode these instead of refusing them.
  if (/[\s/\\?#%@]/.test(bare)) return undefined;
  const host = domainToASCII(bare);
  return host.length <= 253 && host.split('.').every((label) => HOST_LABEL.test(label)) ? host : undefined;
}
