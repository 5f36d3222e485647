import { z } from 'zod';
import type * as api from '#client/schemas';
import { DEFAULT_DRAFT, draftName, label } from '#client/schemas';
import { DATA_NOTICE, markAsData } from '../data-marking.js';
import type { Answer } from '../tools/definition.js';

/** The draft operations that the tools need, from the registry's own services or over HTTP. */
export interface Drafts {
  list(orgId: string): Promise<api.DraftList>;
  get(orgId: string, name: string): Promise<api.DraftDetail>;
  edits(orgId: string, name: string, query: api.PatchQuery): Promise<api.DraftPatch>;
  patch(orgId: string, name: string, request: api.PatchRequest): Promise<api.DraftPatch>;
  set(orgId: string, name: string, change: api.DraftChange): Promise<api.DraftDetail>;
  removeEntry(orgId: string, name: string, target: api.DraftTarget): Promise<api.DraftDetail>;
  discard(orgId: string, name: string, query: api.DiscardQuery): Promise<void>;
  publish(orgId: string, name: string, request: api.DraftPublishRequest): Promise<api.DraftPublication>;
}

export const DRAFT_INPUT = {
  org_id: label.describe("Your own team's domain"),
  draft: draftName.default(DEFAULT_DRAFT).describe("The draft's name"),
};

export const DRAFT_ANSWER = z.looseObject({ notice: z.string(), next: z.string().optional() });

export function draftAnswer(orgId: string, value: object, next?: string): Answer<object> {
  return { structured: { notice: DATA_NOTICE, ...value, next }, lines: [next, DATA_NOTICE, markAsData(orgId, value)] };
}
