import { z } from 'zod';
import { crossOrigin } from '#client/schemas';
import type { Capability, Origin } from '#manifest';
import { markAsData, sourceOf, toSafeJson } from './data-marking.js';
import { nextToolFor } from './next-tool.js';
import { bytesOf, clip, clipIfAny } from './size.js';

const DESCRIPTION_BYTES = 280;
const LABEL_BYTES = 100;

export const peerFields = z.object({
  peer: z.string().optional().describe('The other catalog that this was copied from'),
  stale_since: z.string().optional().describe('Since when that catalog cannot be read'),
});

/** The part of a peer's origin that a list shows. */
export function peerFieldsOf(origin: Origin | undefined): z.output<typeof peerFields> {
  return { peer: origin?.peer, stale_since: origin?.stale_since };
}

export const summary = z.object({
  id: z.string().describe('For get_capability, or for the tool in `next`'),
  kind: z.string(),
  org_id: z.string().describe('The team that wrote this'),
  server: z.string().optional(),
  name: z.string(),
  page: z.string().optional().describe("The title of a section's page"),
  description: z.string().optional(),
  next: z.string().optional().describe('The tool that opens it'),
  endpoint: z.string().optional().describe('Where to call it'),
  auth_required: z.array(z.string()).optional().describe('How to authenticate there; empty if it is open'),
  scopes: z.array(z.string()).optional(),
  uri: z.string().optional(),
  status: z.string().optional().describe('unknown, up, down or blocked'),
  status_reason: z.string().optional(),
  deprecated: z.object({ reason: z.string().optional(), replacement: z.string().optional() }).optional(),
  ...peerFields.shape,
  cross_origin: crossOrigin,
  live: z.boolean().optional().describe("The server's own answer to the query, which get_capability does not know"),
  incomplete: z.boolean().optional().describe('Fields were too long to show'),
});
/** A capability in a list: enough to choose it and to reach it. */
export type Summary = z.output<typeof summary>;

/** A capability or a search result. */
type Listed = Omit<Capability, 'cross_origin'> & { cross_origin?: boolean; snippet?: string; source?: string };

/**
 * As many of the first items as fit in `maxBytes`, and always one. Prose is cut, but an address that is cut
 * would be wrong, so long ones make the page shorter instead.
 */
export function summariesWithin(items: Listed[], maxBytes: number): { summaries: Summary[]; lines: string[] } {
  const summaries: Summary[] = [];
  const lines: string[] = [];
  let room = maxBytes;
  for (const item of items) {
    const next = summaries.length === 0 ? shrinkToFit(summaryOf(item), room) : summaryOf(item);
    const line = lineOf(next);
    room -= bytesOf(line) + 1;
    if (room < 0 && summaries.length > 0) break;
    summaries.push(next);
    lines.push(line);
  }
  return { summaries, lines };
}

function summaryOf(item: Listed): Summary {
  const { deprecated } = item;
  return {
    id: item.id,
    kind: clip(item.kind, LABEL_BYTES),
    org_id: item.org_id,
    server: clipIfAny(item.server, LABEL_BYTES),
    name: item.name,
    page: clipIfAny(item.page, LABEL_BYTES),
    description: clipIfAny(item.snippet ?? item.description, DESCRIPTION_BYTES),
    next: nextToolFor(item),
    endpoint: item.endpoint,
    auth_required: item.auth_required,
    scopes: item.scopes?.length ? item.scopes : undefined,
    uri: item.uri,
    status: item.status,
    status_reason: clipIfAny(item.status_reason, LABEL_BYTES),
    deprecated: deprecated && {
      reason: clipIfAny(deprecated.reason, LABEL_BYTES),
      replacement: clipIfAny(deprecated.replacement, LABEL_BYTES),
    },
    ...peerFieldsOf(item.origin),
    cross_origin: item.cross_origin || undefined,
    live: item.source === 'live' || undefined,
  };
}

/** Leaves out the domain and the server, which the data marking's `source` already names. */
function lineOf({ org_id, server, ...rest }: Summary): string {
  return markAsData(sourceOf({ org_id, server }), rest);
}

/** Drops or clips the longest of the fields that are otherwise kept whole, until the item fits. */
function shrinkToFit(item: Summary, maxBytes: number): Summary {
  const weightOf = (field: keyof Summary): number => bytesOf(toSafeJson(item[field]));
  const fits = (candidate: Summary): boolean => bytesOf(lineOf(candidate)) < maxBytes;
  if (fits(item)) return item;
  const fields = ['id', 'name', 'uri', 'scopes', 'auth_required', 'endpoint'] as const;
  const rest: Summary = { ...item, incomplete: true };
  for (const field of fields.toSorted((a, b) => weightOf(b) - weightOf(a))) {
    if (field === 'id' || field === 'name') rest[field] = clip(rest[field], LABEL_BYTES);
    else rest[field] = undefined;
    if (fits(rest)) break;
  }
  return rest;
}
