import { z } from 'zod';
import { type ContentDetail, pieceOf } from '#client';
import { codeExample, contentQuery, PIECE_LENGTH } from '#client/schemas';
import { DATA_NOTICE, markAsData } from '../data-marking.js';
import type { Directory } from '../directory.js';
import { clip, clipIfAny } from '../size.js';
import { type Answer, moreLine, prepared, READS_CATALOG } from './definition.js';

const DEFAULT_LENGTH = 12_000;
const MAX_LENGTH = 100_000;
const LABEL_BYTES = 200;

const input = z.object({
  id: contentQuery.shape.id,
  part: z.enum(['all', 'code']).default('all').describe('`code` for only the code examples of the text'),
  file: z.string().max(2000).optional().describe("Another of the entry's text files, as list_contents names it"),
  max_length: z.int().min(PIECE_LENGTH.min).max(MAX_LENGTH).default(DEFAULT_LENGTH).describe('In characters'),
  cursor: z
    .string()
    .regex(/^\d{0,8}$/, 'must be the `next_cursor` of the answer before')
    .optional()
    .describe('The `next_cursor` of the answer before'),
});

/** An operation, a component or a package. Their fields are not described, since that would double the tool list. */
const detail = z.looseObject({}).optional();

const output = z.object({
  notice: z.string(),
  id: z.string(),
  org_id: z.string(),
  name: z.string(),
  deprecated: z.object({ reason: z.string().optional(), replacement: z.string().optional() }).optional(),
  text: z.string().optional().describe('Also the JSON of an operation or a component that is too long for one answer'),
  examples: z.array(codeExample).optional(),
  operation: detail,
  component: detail,
  package: detail,
  length: z.number().optional().describe('Of all pieces together'),
  next_cursor: z.string().optional(),
});
type Output = z.output<typeof output>;

export const READ_CONTENT = {
  title: 'Read content',
  description:
    'Read a docs page or section, an API operation (schemas, auth, a ready request), a component (props, usage), ' +
    'a package, or the text of a skill, agent or prompt. Long text comes in pieces.',
  inputSchema: prepared(input),
  outputSchema: prepared(output),
  annotations: READS_CATALOG,
};

export async function readContent(
  directory: Directory,
  { id, part, file, max_length, cursor }: z.output<typeof input>,
): Promise<Answer<Output>> {
  const query = { id, file: file || undefined, cursor: cursor || undefined, max_length };
  const found = await directory.readContent({ ...query, part: part === 'code' ? part : undefined });
  const { org_id, deprecated } = found;
  const about = {
    id: found.id,
    name: clip(found.name, LABEL_BYTES),
    deprecated: deprecated && {
      reason: clipIfAny(deprecated.reason, LABEL_BYTES),
      replacement: clipIfAny(deprecated.replacement, LABEL_BYTES),
    },
  };
  const body = bodyOf(found, Number(cursor ?? 0), max_length);
  const { text, examples, length: _length, next_cursor, ...details } = body;
  const texts = examples?.map(({ code }) => code) ?? [text];
  return {
    structured: { notice: DATA_NOTICE, org_id, ...about, ...body },
    lines: [
      DATA_NOTICE,
      texts.some((each) => each?.includes('<')) && 'In the text below, &lt; stands for the less-than sign.',
      markAsData(org_id, { ...about, ...details }),
      text && markAsData(org_id, text),
      ...(examples ?? []).map(({ language, title, code }) =>
        markAsData(org_id, `Example: ${[language, title].filter(Boolean).join(', ')}\n${code}`),
      ),
      examples?.length === 0 && 'It has no code examples.',
      moreLine(next_cursor),
    ],
  };
}

function bodyOf(found: ContentDetail, start: number, maxLength: number): Partial<Output> {
  const { text, examples, length, next_cursor, operation, component } = found;
  if (!operation && !component)
    return { package: packageWithin(found.package, maxLength), text, examples, length, next_cursor };
  const json = JSON.stringify(operation ?? component);
  if (json.length > maxLength || start > 0) return { ...pieceOf(json, start, maxLength), length: json.length };
  return { operation: operation && { ...operation }, component: component && { ...component } };
}

/** Halves the package's lists until it fits in `maxLength`. */
function packageWithin(whole: ContentDetail['package'], maxLength: number): Output['package'] {
  if (!whole || JSON.stringify(whole).length <= maxLength) return whole;
  for (let count = 256; ; count >>= 1) {
    const part = {
      ...whole,
      description: clipIfAny(whole.description, LABEL_BYTES),
      keywords: whole.keywords?.slice(0, count),
      versions: whole.versions.slice(0, count),
      dependencies: whole.dependencies.slice(0, count),
      incomplete: true,
    };
    if (count === 0 || JSON.stringify(part).length <= maxLength) return part;
  }
}
