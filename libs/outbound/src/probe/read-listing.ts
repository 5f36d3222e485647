import { isObject, LIMITS } from '#manifest';
import { DialError, toDialError } from '../http/dial-error.js';
import type { Json } from '../mcp/json.js';
import type { McpClient } from '../mcp/mcp-client.js';
import { InvalidItem, labelOf, toPrompt, toResource, toTemplate, toTool } from './items.js';
import type { Listing } from './listing.js';

const MAX_PAGES = 2000;
const LISTS = [
  { kind: 'tool', method: 'tools/list', field: 'tools', convert: toTool },
  { kind: 'resource', method: 'resources/list', field: 'resources', convert: toResource },
  { kind: 'resource', method: 'resources/templates/list', field: 'resourceTemplates', convert: toTemplate },
  { kind: 'prompt', method: 'prompts/list', field: 'prompts', convert: toPrompt },
] as const;

type List = (typeof LISTS)[number];

/** Whether the failure may only mean that this caller lacks a permission. */
export function isRefusal({ reason }: DialError): boolean {
  return reason === 'credentials_needed' || reason === 'rpc_error';
}

/** Fills `listing`. A list that is refused rejects only after the others are read, as those may be open. */
export async function readListing(client: McpClient, listing: Listing): Promise<void> {
  let refusal: DialError | undefined;
  for (const list of LISTS) {
    if (!client.offers(`${list.kind}s`)) continue;
    try {
      await readPages(client, list, listing);
    } catch (error) {
      if (!isRefusal(toDialError(error))) throw error;
      refusal ??= toDialError(error);
    }
  }
  if (refusal) throw refusal;
}

async function readPages(client: McpClient, list: List, listing: Listing): Promise<void> {
  const cursors = new Set<string | undefined>();
  let cursor: string | undefined;
  while (!cursors.has(cursor)) {
    cursors.add(cursor);
    const page = await client.list(list.method, cursor);
    // Many servers advertise resources and have only one of its two lists.
    if (!page && cursor === undefined && list.kind !== 'tool') return;
    const items = page?.[list.field];
    const next = page?.nextCursor ?? undefined;
    if (!Array.isArray(items) || (next !== undefined && typeof next !== 'string'))
      throw new DialError('protocol_error', `The answer to ${list.method} is not a page of a list.`);
    if (items.length > LIMITS.entries) throw new DialError('listing_too_large');
    for (const item of items) add(item, list, listing);
    if (listing.size > LIMITS.entries || cursors.size > MAX_PAGES) throw new DialError('listing_too_large');
    cursor = next;
  }
}

function add(item: unknown, { kind, convert }: List, listing: Listing): void {
  try {
    if (!isObject(item)) throw new InvalidItem('it must be an object');
    const offered = (convert as (item: Json) => { name: string; uri?: string })(item);
    const kept: Map<string, object> = listing[`${kind}s`];
    const key = offered.uri ?? offered.name;
    if (!kept.has(key)) kept.set(key, offered);
  } catch (error) {
    if (!(error instanceof InvalidItem)) throw error;
    const name = labelOf(item);
    listing.invalid.set(`${kind} ${name} ${error.message}`, { kind, name, reason: error.message });
  }
}
