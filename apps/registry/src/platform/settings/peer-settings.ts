import { hash } from 'node:crypto';
import { z } from 'zod';
import { checkPeer, peerFields, type PeerFields } from '#client/schemas';
import { readPublicKeys } from '#formats';
import { type Guarded, isOrgId, ORG_ID_RULE } from '#manifest';

export const MAX_PEERS = 100;
const SIGNED_TYPES = new Set(['auto', 'agent-capabilities', 'frontdesk']);

/** Only the configuration file can name files. */
export interface PeerSettings extends PeerFields {
  name: string;
  key_file?: string;
  token_file?: string;
}

export interface PeersConfig {
  declared: PeerSettings[];
  warnings: string[];
}

export function peerItemSchema(file: z.ZodType<string, string>): z.ZodType<Omit<PeerSettings, 'name'>> {
  return peerFields
    .extend({
      key_file: file.optional().describe('A file with the keys, instead of `key`'),
      token_file: file.optional().describe('A file with a bearer token, which is sent only to the origin of `url`'),
    })
    .superRefine(checkPeer);
}

/** An item that does not fit is left out with a warning, since earlier releases took any list. */
export function peersSchema(file: z.ZodType<string, string>): z.ZodType<PeersConfig> {
  const item = peerItemSchema(file);
  return z
    .array(z.unknown())
    .default([])
    .transform((items) => {
      const declared = new Map<string, PeerSettings>();
      const warnings = items.flatMap((value, index) => {
        const { data, error } = item.safeParse(value);
        const settings = data && named(data);
        const fault = settings
          ? faultAmong(settings, declared)
          : error!.issues.map(({ path, message }) => [...path, message].join(': ')).join('; ');
        if (fault) return `peers.${index} is not followed: ${fault}`;
        declared.set(settings!.name, settings!);
        return [];
      });
      return { declared: [...declared.values()], warnings };
    });
}

/** A path or a query adds a suffix, so that one host can hold several peers. */
export function named<Fields extends PeerFields>(fields: Fields): Fields & { name: string } {
  const { host, pathname, search } = new URL(fields.url);
  const base = host.replaceAll(/[^a-z\d.]+/g, '-').replace(/^[.-]+/, '') || 'peer';
  const isRoot = /^\/(?:\.well-known\/agent-capabilities\.json)?$/.test(pathname + search);
  const suffix = isRoot ? '' : `-${hash('sha256', pathname + search).slice(0, 6)}`;
  return { ...fields, name: fields.name ?? base.slice(0, 90) + suffix };
}

/** What the API's schema cannot check, since the client has neither the manifest's rules nor a key reader. */
export function faultOf(settings: PeerSettings): string | undefined {
  const { key, org_id, type } = settings;
  if (org_id !== undefined && !isOrgId(org_id)) return `org_id: must have ${ORG_ID_RULE}`;
  if (isPinned(settings) && !SIGNED_TYPES.has(type)) return `key: a peer of type ${type} is not signed`;
  try {
    if (key !== undefined) readPublicKeys(key);
    return undefined;
  } catch (error) {
    return `key: ${(error as Error).message}`;
  }
}

export function isPinned({ key, key_file }: PeerSettings): boolean {
  return (key ?? key_file) !== undefined;
}

export function guardOf({ visibility, visible_to }: PeerSettings): Guarded {
  return { visibility, visible_to };
}

/** A query may hold a secret, as a signed bucket URL's does. */
export function shownUrl(address: string): string {
  const url = URL.parse(address);
  return url ? url.origin + url.pathname : '';
}

function faultAmong(settings: PeerSettings, earlier: ReadonlyMap<string, PeerSettings>): string | undefined {
  if (earlier.has(settings.name)) return `name: an earlier peer is called "${settings.name}" too`;
  return earlier.size < MAX_PEERS ? faultOf(settings) : `there may be at most ${MAX_PEERS} peers`;
}
