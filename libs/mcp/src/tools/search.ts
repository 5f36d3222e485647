import { z } from 'zod';
import type { SearchResults, SearchSource } from '#client';
import { MAX_QUERY_LENGTH } from '#client/schemas';
import { DATA_NOTICE, markAsData, sourceOf } from '../data-marking.js';
import type { Directory } from '../directory.js';
import { NEXT_HINT, nextToolFor } from '../next-tool.js';
import { bytesOf, clip, clipIfAny } from '../size.js';
import { summary, summariesWithin } from '../summary.js';
import { type Answer, moreLine, offsetCursor, prepared, READS_CATALOG } from './definition.js';

const DEFAULT_LIMIT = 5;
/** Keeps an answer of the default length within 4,000 bytes. */
const BYTES_PER_RESULT = 800;
/** Room for the counts, the cursor, and the extra keys of the structured form. */
const FRAME_BYTES = 300;
/** Room for naming the servers that did not answer a live search. */
const FAILED_SOURCES_BYTES = 700;

const input = z.object({
  query: z
    .string()
    .max(MAX_QUERY_LENGTH)
    .describe(
      'The need, in plain words. Optional: "a phrase", AND, OR, NOT, prefix*, org:, kind:, tag:, status:, auth:',
    ),
  limit: z.int().min(1).max(100).default(DEFAULT_LIMIT),
  cursor: offsetCursor,
  live: z.boolean().optional().describe("Also ask the teams' own search tools, such as for runbooks. Slower."),
});

const output = z.object({
  notice: z.string(),
  results: z.array(summary),
  total: z.number(),
  mode: z.string().describe('hybrid, or lexical if only words were matched'),
  mode_reason: z.string().optional(),
  sources: z
    .array(z.object({ org_id: z.string(), server: z.string(), status: z.string(), reason: z.string().optional() }))
    .optional()
    .describe('The servers of a live search: ok, timeout, error or skipped'),
  next_cursor: z.string().optional(),
});

export const SEARCH = {
  title: 'Search every team',
  description:
    'Find the tool, server, skill, prompt, docs page, API operation, component or package of any team that meets a need. ' +
    'A tool says where to call it and how to authenticate; get_capability gives its input schema. ' +
    'Open other results with the tool that their `next` names.',
  inputSchema: prepared(input),
  outputSchema: prepared(output),
  annotations: { ...READS_CATALOG, openWorldHint: true },
};

export async function search(
  directory: Directory,
  { query: q, limit, live, ...page }: z.output<typeof input>,
): Promise<Answer<z.output<typeof output>>> {
  const cursor = page.cursor || undefined;
  const found = await directory.search({ q, limit, cursor, live });
  const { total, mode } = found;
  const mode_reason = clipIfAny(found.notice, 200);
  const hint = found.results.some(nextToolFor) ? NEXT_HINT : undefined;
  const remarks = [hint, mode_reason, ...describeSources(found.sources)];
  const room =
    Math.max(limit, DEFAULT_LIMIT) * BYTES_PER_RESULT - FRAME_BYTES - bytesOf(DATA_NOTICE + remarks.join('\n'));
  const { summaries, lines } = summariesWithin(found.results, room);

  const next_cursor = await cursorAfter(summaries.length, found, (count) =>
    directory.search({ q, limit: count, cursor }),
  );
  const sources = live
    ? found.sources.map(({ org_id, server, status, reason }) => ({ org_id, server, status, reason }))
    : undefined;
  const heading =
    summaries.length > 0
      ? `${summaries.length} shown; the catalog has ${total} that match. ${DATA_NOTICE}`
      : 'Nothing that you can see matches. Try other words, or list_domains.';
  return {
    structured: { notice: DATA_NOTICE, results: summaries, total, mode, mode_reason, sources, next_cursor },
    lines: [heading, ...lines, ...remarks, moreLine(next_cursor)],
  };
}

/** Cursors are opaque, so the one for a page that had to be cut short comes from asking for that shorter page. */
async function cursorAfter(
  count: number,
  found: SearchResults,
  searchIndex: (count: number) => Promise<SearchResults>,
): Promise<string | undefined> {
  if (count === found.results.length) return found.next_cursor;
  const indexed = found.results.slice(0, count).filter(({ source }) => source === 'index').length;
  return indexed > 0 ? (await searchIndex(indexed)).next_cursor : undefined;
}

function describeSources(sources: SearchSource[]): string[] {
  if (sources.length === 0) return [];
  const failed = sources.filter(({ status }) => status !== 'ok');
  const lines = [`${sources.length - failed.length} of ${sources.length} live sources answered.`];
  let room = FAILED_SOURCES_BYTES;
  for (const { status, reason = status, ...source } of failed) {
    const line = markAsData(clip(sourceOf(source), 100), reason === status ? status : `${status}: ${reason}`);
    room -= bytesOf(line) + 1;
    if (room < 0) break;
    lines.push(line);
  }
  return lines;
}
