import { adaptName } from '#formats';
import { isOrgId } from '#manifest';
import type { PeerSource } from './model.js';

const MAX_LENGTH = 63;
const [ANYTHING, NOTHING] = [/^/, /(?!)/];

/**
 * Makes an org id from a host or a namespace. No two texts give one id, even if one is spelt like the other's adapted
 * form.
 */
export function adaptedOrgId(text: string): string {
  return adaptName(text, isOrgId(text) ? ANYTHING : NOTHING, MAX_LENGTH);
}

/**
 * Makes an org id from the one that a document states. A valid one is kept, since other domains' `requires` name it.
 */
export function statedOrgId(text: string): string {
  return isOrgId(text) ? text : adaptedOrgId(text);
}

/**
 * Makes an org id for a document that states none. The port, and a folder above `.well-known`, tell apart the sites of
 * one host.
 */
export function fallbackOrgId({ orgId }: PeerSource, documentUrl: string): string {
  if (orgId !== undefined) return statedOrgId(orgId);
  const { host, pathname } = new URL(documentUrl);
  return adaptedOrgId(host + pathname.slice(0, Math.max(0, pathname.indexOf('/.well-known/'))));
}
