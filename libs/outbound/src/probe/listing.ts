import { hash } from 'node:crypto';
import type { Offer, OfferedPrompt, OfferedResource, OfferedTool } from '#manifest';
import { canonical } from '../mcp/json.js';

const MAX_INVALID = 100;

/** What one caller was shown, by name or URI. */
export class Listing {
  readonly tools = new Map<string, OfferedTool>();
  readonly resources = new Map<string, OfferedResource>();
  readonly prompts = new Map<string, OfferedPrompt>();
  readonly invalid = new Map<string, Offer['invalid'][number]>();

  get size(): number {
    return this.tools.size + this.resources.size + this.prompts.size + this.invalid.size;
  }
}

/** An item in both listings is kept as the anonymous one has it, since the other's text may not be public. */
export function offerOf(open: Listing, credentialed = new Listing()): Offer {
  const lists = {
    tools: merged(open.tools, credentialed.tools),
    resources: merged(open.resources, credentialed.resources),
    prompts: merged(open.prompts, credentialed.prompts),
    invalid: sorted(new Map([...credentialed.invalid, ...open.invalid])).slice(0, MAX_INVALID),
  };
  return { digest: hash('sha256', canonical(lists)), ...lists };
}

function merged<T extends { guarded?: true }>(open: Map<string, T>, credentialed: Map<string, T>): T[] {
  const all = new Map(open);
  for (const [key, item] of credentialed) if (!open.has(key)) all.set(key, { ...item, guarded: true });
  return sorted(all);
}

function sorted<T>(items: Map<string, T>): T[] {
  return [...items].toSorted(([a], [b]) => (a < b ? -1 : 1)).map(([, item]) => item);
}
