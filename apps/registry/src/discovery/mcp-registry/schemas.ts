import { z } from 'zod';
import { flag, MAX_QUERY_LENGTH, peerOrigin, timestamp } from '#client/schemas';

export const OFFICIAL_META = 'io.modelcontextprotocol.registry/official';
export const OWN_META = 'internal.frontdesk/server';

const MAX_LIMIT = 100;
const text = z.string().max(MAX_QUERY_LENGTH);

export const serverFilter = z.object({
  search: text.optional().describe('A part of the name or the title, in any case'),
  version: text.optional().describe('`latest`, or one version'),
  updated_since: timestamp.optional().describe('Only what changed after this moment, deletions included'),
  include_deleted: flag,
});
export type ServerFilter = z.output<typeof serverFilter>;

export const listQuery = serverFilter.extend({
  cursor: z.string().optional().describe('The `nextCursor` of the page before. It carries the filters.'),
  limit: z.coerce
    .number()
    .int()
    .min(1)
    .default(30)
    .overwrite((limit) => Math.min(limit, MAX_LIMIT))
    .describe(`More than ${MAX_LIMIT} counts as ${MAX_LIMIT}`),
});
export type ListQuery = z.output<typeof listQuery>;

export const serverQuery = serverFilter.pick({ include_deleted: true });
export type ServerQuery = z.output<typeof serverQuery>;

export const serverItem = z.object({
  server: z.object({
    $schema: z.string(),
    name: z.string(),
    title: z.string().optional(),
    description: z.string(),
    version: z.string(),
    remotes: z.array(z.object({ type: z.enum(['streamable-http', 'sse']), url: z.string() })),
  }),
  _meta: z.object({
    [OFFICIAL_META]: z.object({
      status: z.enum(['active', 'deprecated', 'deleted']),
      statusMessage: z.string().optional(),
      statusChangedAt: z.string(),
      publishedAt: z.string(),
      updatedAt: z.string(),
      isLatest: z.boolean(),
    }),
    [OWN_META]: z.object({
      org_id: z.string(),
      name: z.string(),
      auth_required: z.array(z.string()),
      scopes: z.array(z.string()).optional(),
      origin: peerOrigin.optional(),
    }),
  }),
});
export type ServerItem = z.output<typeof serverItem>;

export const serverList = z.object({
  servers: z.array(serverItem),
  metadata: z.object({ count: z.int(), nextCursor: z.string().optional() }),
});
export type ServerList = z.output<typeof serverList>;
