import { z } from 'zod';
import type { ContentItem } from '#client';
import { contentsQuery } from '#client/schemas';
import { DATA_NOTICE, markAsData } from '../data-marking.js';
import type { Directory } from '../directory.js';
import { bytesOf, clip, clipIfAny } from '../size.js';
import { type Answer, moreLine, offsetCursor, prepared, READS_CATALOG } from './definition.js';

const DEFAULT_LIMIT = 30;
const BYTES_PER_ITEM = 250;
const LABEL_BYTES = 120;
const LABELS_SHOWN = 30;

const input = contentsQuery.extend({ limit: z.int().min(1).max(1000).default(DEFAULT_LIMIT), cursor: offsetCursor });

const item = z.object({
  id: z.string().optional().describe('For read_content'),
  file: z.string().optional().describe("For read_content, with the entry's id"),
  title: z.string().optional(),
  description: z.string().optional(),
  level: z.number().optional(),
  request: z.string().optional(),
  size: z.number().optional(),
  deprecated: z.boolean().optional(),
});

const output = z.object({
  notice: z.string(),
  id: z.string(),
  org_id: z.string(),
  version: z.string().optional(),
  versions: z.array(z.string()).optional(),
  tags: z.array(z.string()).optional(),
  items: z.array(item),
  total: z.number(),
  next_cursor: z.string().optional(),
});

export const LIST_CONTENTS = {
  title: 'List what an entry holds',
  description:
    "List the pages of docs, a page's sections, an API's operations, a registry's components, " +
    "or a skill's or package's files. To meet a need, use search instead.",
  inputSchema: prepared(input),
  outputSchema: prepared(output),
  annotations: READS_CATALOG,
};

export async function listContents(
  directory: Directory,
  { id, limit, cursor, version, tag, path }: z.output<typeof input>,
): Promise<Answer<z.output<typeof output>>> {
  const query = { id, cursor: cursor || undefined, version, tag, path };
  const list = await directory.listContents({ ...query, limit });
  const { org_id, total } = list;
  let room = Math.max(limit, DEFAULT_LIMIT) * BYTES_PER_ITEM;
  const items = list.items
    .map(summaryOf)
    .filter((each, index) => (room -= bytesOf(markAsData(org_id, each)) + 1) >= 0 || index === 0);
  // Cursors are opaque, so the one for a page that had to be cut short comes from asking for that shorter page.
  const { next_cursor } =
    items.length < list.items.length ? await directory.listContents({ ...query, limit: items.length }) : list;
  const about = {
    id: list.id,
    version: clipIfAny(list.version, LABEL_BYTES),
    versions: labels(list.versions),
    tags: labels(list.tags),
  };
  return {
    structured: { notice: DATA_NOTICE, org_id, ...about, items, total, next_cursor },
    lines: [
      `${items.length} of ${total} shown. ${DATA_NOTICE}`,
      ...[about, ...items].map((each) => markAsData(org_id, each)),
      items.length > 0 && "To read one, give read_content its id, or this entry's id and the file.",
      moreLine(next_cursor),
    ],
  };
}

/** Leaves out a page's folder and path, which its id already holds. */
function summaryOf(each: ContentItem): z.output<typeof item> {
  const { kind, id, path, method, level, size, deprecated } = each;
  if (kind === 'file') return { file: path, size };
  return {
    id,
    title: clipIfAny(each.title, LABEL_BYTES),
    description: clipIfAny(each.description, LABEL_BYTES),
    level,
    request: method && clip(`${method} ${path}`, 2 * LABEL_BYTES),
    deprecated,
  };
}

function labels(all: string[] | undefined): string[] | undefined {
  return all?.slice(0, LABELS_SHOWN).map((label) => clip(label, LABEL_BYTES));
}
