import { z } from 'zod';
import { label, pageQuery, timestamp } from './common.js';
import { drift, serverStatus } from './status.js';

export const EVENT_TYPES = [
  'domain.published',
  'domain.retired',
  'entry.deprecated',
  'server.status',
  'server.drift',
  'dependency.deprecated',
  'dependency.removed',
  'dependency.down',
  'dependency.up',
  'proposal.changed',
  'conversation.changed',
  'approval.changed',
  'peer.status',
] as const;
export type EventType = (typeof EVENT_TYPES)[number];

const envelope = z.object({ id: z.string().describe('Also the cursor for what follows'), timestamp });
const domain = z.object({ org_id: z.string() });
const dependency = z.object({
  org_id: z.string().describe('The domain that requires'),
  entry: z.string().describe('Its entry that requires, such as `skill:open-port`'),
  requires: z.string().describe('What changed, such as `mcp:payments/ledger`'),
});
const deprecation = {
  tool: z.string().optional().describe('Present if only this tool of the server is deprecated'),
  reason: z.string().optional(),
  replacement: z.string().optional(),
  date: z.string().optional(),
};
const betweenTeams = z.object({ org_id: z.string().describe('The same as `to`'), from: z.string(), to: z.string() });

export const changeEvent = z.discriminatedUnion('type', [
  envelope.extend({ type: z.literal('domain.published'), data: domain.extend({ revision: z.int() }) }),
  envelope.extend({ type: z.literal('domain.retired'), data: domain }),
  envelope.extend({
    type: z.literal('entry.deprecated'),
    data: domain.extend({ kind: z.string(), name: z.string(), ...deprecation }),
  }),
  envelope.extend({
    type: z.literal('server.status'),
    data: domain.extend({
      server: z.string(),
      status: serverStatus.shape.status,
      previous_status: serverStatus.shape.status,
      status_reason: z.string().optional(),
      fallback_endpoint: z.string().optional().describe('Present if a fallback stands in'),
    }),
  }),
  envelope.extend({
    type: z.literal('server.drift'),
    data: domain.extend({ server: z.string(), found: z.array(drift), resolved: z.array(drift) }),
  }),
  envelope.extend({ type: z.literal('dependency.deprecated'), data: dependency.extend(deprecation) }),
  envelope.extend({ type: z.literal('dependency.removed'), data: dependency }),
  envelope.extend({
    type: z.literal('dependency.down'),
    data: dependency.extend({ status_reason: z.string().optional() }),
  }),
  envelope.extend({ type: z.literal('dependency.up'), data: dependency }),
  envelope.extend({
    type: z.literal('proposal.changed'),
    data: betweenTeams.extend({ proposal: z.string(), status: z.string() }),
  }),
  envelope.extend({
    type: z.literal('conversation.changed'),
    data: betweenTeams.extend({ conversation: z.string(), turn: z.int() }),
  }),
  envelope.extend({
    type: z.literal('approval.changed'),
    data: domain.extend({ approval: z.string(), status: z.string() }),
  }),
  envelope.extend({
    type: z.literal('peer.status'),
    data: z.object({
      org_id: z.string().describe('Empty, since a peer belongs to no domain'),
      peer: z.string(),
      status: z.string(),
    }),
  }),
]);
/** In a stream it is the `data` of a frame. The first frame has only an `id`: the cursor that the stream starts from. */
export type ChangeEvent = z.output<typeof changeEvent>;

export const changesQuery = z.object({
  since: label
    .default('0')
    .describe("An event's id or a `next_cursor`; `0` for the start of the log; `now` for its end"),
  limit: pageQuery.shape.limit,
  org_id: label.optional().describe("Only this domain's events, with the proposals and conversations that it sent"),
});
export type ChangesQuery = z.output<typeof changesQuery>;

export const changePage = z.object({
  changes: z.array(changeEvent).describe('Oldest first'),
  next_cursor: z.string().describe('The `since` for what follows. Always present, since the log has no last page.'),
  has_more: z.boolean().describe('Whether more can be read at once'),
});
export type ChangePage = z.output<typeof changePage>;
