import { z } from 'zod';
import { MAX_QUERY_LENGTH } from '#client/schemas';

const MAX_PAGE_SIZE = 100;
const MAX_FILTER_VALUES = 100;
const MAX_FIELDS = 20;
const FIELD =
  /^(?:publisher|identifier|displayName|type|url|description|tags|capabilities|representativeQueries|version|updatedAt|(?:metadata|trustManifest)\..+)$/;

const filter = z
  .record(z.string(), z.union([z.string(), z.array(z.string()).max(MAX_FILTER_VALUES)]))
  .superRefine((fields, context) => {
    if (Object.keys(fields).length > MAX_FIELDS) context.addIssue(`may have at most ${MAX_FIELDS} keys`);
    const unknown = Object.keys(fields).find((key) => !FIELD.test(key));
    if (unknown !== undefined) context.addIssue(`${JSON.stringify(unknown.slice(0, 100))} is no field of an entry`);
  });
export type EntryFilter = z.output<typeof filter>;

const text = z.string().trim().max(MAX_QUERY_LENGTH, `may have at most ${MAX_QUERY_LENGTH} characters`);
const query = z.object({
  text: text.optional(),
  filter: filter.optional().describe('By dotted path, or `publisher`. Any value of a key, and every key, must match.'),
});
export type ArdQuery = z.output<typeof query>;

export const ardRequest = z.object({
  query: query.extend({ text: text.min(1, 'may not be empty') }),
  federation: z.enum(['auto', 'referrals', 'none']).optional().describe('No other registry is asked in any case'),
  pageSize: z
    .int()
    .min(1)
    .default(10)
    .overwrite((size) => Math.min(size, MAX_PAGE_SIZE))
    .describe(`More than ${MAX_PAGE_SIZE} counts as ${MAX_PAGE_SIZE}`),
  pageToken: z
    .string()
    .regex(/^\d{0,7}$/, 'must be the `pageToken` of the page before')
    .optional(),
});
export type ArdRequest = z.output<typeof ardRequest>;

export const ardResults = z.object({
  results: z.array(
    z.object({
      identifier: z.string(),
      displayName: z.string(),
      type: z.string(),
      url: z.string(),
      description: z.string().optional(),
      tags: z.array(z.string()).optional(),
      capabilities: z.array(z.string()).optional(),
      representativeQueries: z.array(z.string()).optional(),
      version: z.string().optional(),
      metadata: z
        .object({
          id: z.string(),
          org_id: z.string(),
          deprecated: z.literal(true).optional(),
          origin: z.string().optional().describe('The peer that it was copied from'),
        })
        .optional(),
      score: z.int().min(0).max(100).describe('Relative to the best result'),
      source: z.string(),
    }),
  ),
  pageToken: z.string().optional(),
});
export type ArdResults = z.output<typeof ardResults>;

const facetRequest = z.object({
  field: z.string().max(100).regex(FIELD, 'is no field of an entry'),
  limit: z.int().min(1).default(20),
  minCount: z.int().min(0).default(1),
});
export type FacetRequest = z.output<typeof facetRequest>;

export const exploreRequest = z.object({
  query: query.optional(),
  resultType: z.object({ facets: z.array(facetRequest).max(MAX_FIELDS) }),
});
export type ExploreRequest = z.output<typeof exploreRequest>;

export const ardFacets = z.object({
  resultType: z.literal('facets'),
  facets: z.record(
    z.string(),
    z.object({ buckets: z.array(z.object({ value: z.string(), count: z.int() })), otherCount: z.int() }),
  ),
});
export type ArdFacets = z.output<typeof ardFacets>;
