import { z } from 'zod';
import { label, timestamp } from './common.js';

const PEER_TYPES = ['auto', 'agent-capabilities', 'frontdesk', 'ard', 'act', 'mcp-json', 'mcp-registry'] as const;

export const peerOrigin = z
  .object({
    peer: z.string(),
    url: z.string().describe('The document that it came from'),
    changed_at: z.string().describe('When this copy last changed'),
    age_seconds: z.int().optional().describe('Since `changed_at`'),
    stale: z.boolean().describe('Whether the peer cannot be read now, so that this is its last good copy'),
    stale_since: z.string().optional(),
  })
  .describe('Present on what was copied from another catalog');

export const crossOrigin = z
  .literal(true)
  .optional()
  .describe('The endpoint is not on the origin of the peer that lists it');

export const peerName = z
  .string()
  .regex(/^[a-z\d][a-z\d._-]{0,99}$/, 'must have up to 100 of a-z, 0-9, ., _ and -, and start with a letter or digit');

const labels = z.array(label).max(100);

/** What the API and the configuration file have in common. */
export const peerFields = z.strictObject({
  url: z
    .string()
    .max(2000)
    .refine(isPeerUrl, 'must be an http or https URL without a user name or password')
    .describe('The document, or the root of its host'),
  name: peerName.optional().describe('Made from the URL if absent'),
  type: z.enum(PEER_TYPES).default('auto').describe('Its format'),
  org_id: label.optional().describe('For a document that names no domain'),
  visibility: z
    .enum(['public', 'internal', 'restricted'])
    .default('internal')
    .describe('Who may see everything that it lists'),
  visible_to: z
    .strictObject({ scopes: labels.default([]), groups: labels.default([]) })
    .optional()
    .describe('The `scopes` and `groups` that see it when restricted'),
  include: labels.optional().describe('Patterns of the names to copy'),
  exclude: labels.optional().describe('Patterns of the names to leave out'),
  key: z.string().min(1).max(20_000).optional().describe('Public keys that must have signed: a JWKS, a JWK or PEM'),
  host: label.optional().describe("The host that signatures must name, if not the URL's"),
  max_age_seconds: z.int().min(1).optional().describe('How old a signature may be'),
});
export type PeerFields = z.output<typeof peerFields>;

export function checkPeer(fields: PeerFields & { key_file?: string }, context: z.RefinementCtx): void {
  const refuse = (key: string, message: string): void => context.addIssue({ code: 'custom', path: [key], message });
  const { visibility, visible_to, key, key_file } = fields;
  const named = (visible_to?.scopes.length ?? 0) + (visible_to?.groups.length ?? 0);
  if (visibility === 'restricted' && named === 0) refuse('visible_to', 'must name a scope or a group when restricted');
  if (visibility !== 'restricted' && visible_to) refuse('visible_to', 'needs `visibility: restricted`');
  if (key && key_file) refuse('key_file', 'cannot be given together with `key`');
  for (const name of ['host', 'max_age_seconds'] as const)
    if (fields[name] !== undefined && !key && !key_file) refuse(name, 'has no effect without a pinned key');
}

export const newPeer = peerFields.superRefine(checkPeer);
export type NewPeer = z.input<typeof newPeer>;

export const peer = peerFields
  .omit({ key: true })
  .extend({
    name: z.string(),
    url: z.string().describe('Without its query'),
    pinned: z.boolean().describe('Whether its documents must be signed'),
    declared: z.boolean().describe('Whether it comes from the configuration file'),
    format: z.string().optional().describe('What it turned out to be'),
    status: z.enum(['pending', 'ok', 'stale']),
    stale_since: timestamp.optional(),
    stale_reason: z.string().optional().describe('A stable word'),
    stale_detail: z.string().optional(),
    changed_at: timestamp.optional().describe('When the copy last changed'),
    domains: z.int().describe('How many it lists'),
    entries: z.int(),
    shadowed: z.array(z.string()).describe('The first 100 of its domains whose id is local, or taken by an older peer'),
    warnings: z.array(z.string()),
  })
  .strip();
export type Peer = z.output<typeof peer>;

export const peerList = z.object({ peers: z.array(peer) });
export type PeerList = z.output<typeof peerList>;

export const peerSync = z.object({
  peer,
  changed: z.int().describe('How many domains were added or changed'),
  removed: z.int(),
});
export type PeerSync = z.output<typeof peerSync>;

function isPeerUrl(text: string): boolean {
  const url = /^https?:\/\/[^\s\p{Cc}]+$/iu.test(text) ? URL.parse(text) : null;
  return url !== null && url.username === '' && url.password === '';
}
