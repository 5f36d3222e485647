import { z } from 'zod';
import type { Capability } from '#manifest';
import { flag, nextCursor } from './common.js';
import { crossOrigin, peerOrigin } from './peers.js';

export const MAX_QUERY_LENGTH = 2000;

export const searchQuery = z.object({
  q: z
    .string()
    .max(MAX_QUERY_LENGTH, `may have at most ${MAX_QUERY_LENGTH} characters`)
    .describe('Plain words, or a query with operators and filters. If empty, everything is listed.'),
  limit: z.coerce.number().int().min(1).max(100).default(10),
  cursor: z
    .string()
    .regex(/^\d{1,7}$/, 'must be the `next_cursor` of the page before')
    .optional(),
  live: flag.describe("Also ask the teams' own servers. Only the first page has their answers."),
  deadline_ms: z.coerce.number().int().min(50).max(30_000).optional().describe('How long a live search waits'),
  facets: flag.describe('Count the matches by kind, domain, tag, status and auth'),
});
export type SearchQuery = z.output<typeof searchQuery>;
export type SearchRequest = Pick<SearchQuery, 'q'> & Partial<SearchQuery>;

const found = z.object({
  id: z.string(),
  kind: z.string().describe('Singular: `domain`, `server`, `tool`, `resource`, `prompt`, `skill`, `agent` and so on'),
  org_id: z.string(),
  server: z.string().optional(),
  name: z.string(),
  description: z.string().optional(),
  endpoint: z.string().optional(),
  auth_required: z.array(z.string()).optional(),
  scopes: z.array(z.string()).optional(),
  status: z.enum(['unknown', 'up', 'down', 'blocked']).optional(),
  status_reason: z.string().optional(),
  deprecated: z
    .object({ reason: z.string().optional(), replacement: z.string().optional(), date: z.string().optional() })
    .optional(),
  tags: z.array(z.string()).optional(),
  uri: z.string().optional().describe("A resource's URI, or an operation's method and path"),
  entry: z.string().optional().describe('The entry that holds a page, a section, an operation or a component'),
  page: z.string().optional().describe("The title of a section's page"),
  version: z.string().optional().describe("Of an operation's API"),
  origin: peerOrigin.optional(),
  cross_origin: crossOrigin,
});

export const searchResult = found.extend({
  score: z.number().describe('Comparable only within one answer'),
  source: z.enum(['index', 'live']).describe('`live` if it is the answer of the server in `org_id` and `server`'),
  snippet: z.string().optional().describe('The part of a long description, or of a file, that matches best'),
});
export type SearchResult = z.output<typeof searchResult>;

export const searchSource = z.object({
  org_id: z.string(),
  server: z.string(),
  status: z.enum(['ok', 'timeout', 'error', 'skipped']),
  reason: z.string().optional().describe('A stable word that says why it is not `ok`'),
  hits: z.int().optional(),
  cached: z.boolean().optional(),
});
export type SearchSource = z.output<typeof searchSource>;

export const searchResults = z.object({
  results: z.array(searchResult),
  sources: z.array(searchSource).describe('The servers of a live search'),
  total: z.int().describe('How many entries of the index match'),
  mode: z.enum(['hybrid', 'lexical']).describe('Whether meaning was used as well as words'),
  notice: z.string().optional().describe('Why meaning was not used, or not for everything, or why quotes were dropped'),
  corrections: z.record(z.string(), z.string()).optional().describe('What each misspelt word was taken for'),
  facets: z.record(z.string(), z.array(z.object({ value: z.string(), count: z.int() }))).optional(),
  next_cursor: nextCursor,
});
export type SearchResults = z.output<typeof searchResults>;

export const capabilityQuery = z.object({
  id: z.string().min(1).max(4000).describe('As in a search result, such as `tool:networking-core/terraform/plan`'),
});
export type CapabilityQuery = z.output<typeof capabilityQuery>;

const jsonObject = z.record(z.string(), z.unknown());

export const capability = found.extend({
  examples: z.array(z.string()).optional(),
  requires: z.array(z.string()).optional(),
  source_url: z.string().optional(),
  hosted: z.boolean().optional().describe('Whether the registry serves its files'),
  input_schema: jsonObject.optional(),
  output_schema: jsonObject.optional(),
  annotations: z.record(z.string(), z.boolean()).optional(),
  mime_type: z.string().optional(),
  arguments: z
    .array(z.object({ name: z.string(), description: z.string().optional(), required: z.boolean().optional() }))
    .optional(),
  search: z.object({ tool: z.string(), query_arg: z.string() }).optional(),
  transport: z.literal('sse').optional().describe('On a server that has only the older HTTP+SSE transport'),
});
export type CapabilityDetail = Capability;
