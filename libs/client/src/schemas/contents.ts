import { z } from 'zod';
import type { Component, Package } from '#manifest';
import { nextCursor } from './common.js';
import { operationDetail } from './operations.js';
import { capability } from './search.js';

export const PIECE_LENGTH = { min: 200, default: 50_000, max: 500_000 } as const;

const id = z
  .string()
  .min(1)
  .max(4000)
  .describe('As in a search result or a list of contents, such as `doc:networking-core/handbook`');
const cursor = z
  .string()
  .regex(/^\d{1,8}$/, 'must be the `next_cursor` of the answer before')
  .optional();
const filter = z.string().max(2000).optional();
const strings = z.array(z.string());

export const contentsQuery = z.object({
  id,
  cursor,
  limit: z.coerce.number().int().min(1).max(1000).default(100),
  version: filter.describe('Of an API. The default is the newest.'),
  tag: filter.describe('Only pages, operations or components with this tag'),
  path: filter.describe('Only pages, operations or files at or under this path'),
});
export type ContentsQuery = z.output<typeof contentsQuery>;
export type ContentsRequest = Pick<ContentsQuery, 'id'> & Partial<ContentsQuery>;

const subject = z.object({
  id: z.string(),
  kind: z.string(),
  org_id: z.string(),
  name: z.string(),
  description: z.string().optional(),
  deprecated: capability.shape.deprecated,
  revision: z.int().optional().describe("The domain's. If it changes between two pages, start again."),
});
export type ContentSubject = z.output<typeof subject>;

export const contentItem = z.object({
  kind: z.string().describe('`page`, `section`, `operation`, `component` or `file`'),
  id: z.string().optional().describe("A file has none: read it with its entry's id and its `path`"),
  title: z.string().optional(),
  description: z.string().optional(),
  tags: strings.optional(),
  deprecated: z.boolean().optional(),
  path: z.string().optional().describe("A page's or a file's within its entry, or an operation's"),
  folder: z.string().optional().describe("A page's; absent at the top"),
  level: z.int().optional().describe("Of a section's heading"),
  method: z.string().optional(),
  digest: z.string().optional(),
  size: z.int().optional(),
  url: z.string().optional(),
  main: z.boolean().optional().describe('On the file that the entry names, such as `SKILL.md`'),
  executable: z.boolean().optional(),
});
export type ContentItem = z.output<typeof contentItem>;

export const contentList = subject.extend({
  requires: strings.optional().describe('The ids of what the entry needs'),
  version: z.string().optional().describe('The version of an API that is listed'),
  versions: strings.optional().describe("An API's, newest first"),
  tags: strings.optional().describe('What `tag` can be'),
  items: z.array(contentItem),
  total: z.int(),
  next_cursor: nextCursor,
});
export type ContentList = z.output<typeof contentList>;

export const contentQuery = z.object({
  id,
  part: z.enum(['code']).optional().describe('Only the code examples of the text'),
  file: z.string().min(1).max(2000).optional().describe("Another of the entry's text files, by its path"),
  cursor,
  max_length: z.coerce
    .number()
    .int()
    .min(PIECE_LENGTH.min)
    .max(PIECE_LENGTH.max)
    .default(PIECE_LENGTH.default)
    .describe('The most characters of text or code in one answer'),
});
export type ContentQuery = z.output<typeof contentQuery>;
export type ContentRequest = Pick<ContentQuery, 'id'> & Partial<ContentQuery>;

export const codeExample = z.object({
  language: z.string().optional(),
  title: z.string().optional(),
  code: z.string(),
  continues: z.boolean().optional().describe('The next answer starts with the rest of this example'),
});
export type CodeExample = z.output<typeof codeExample>;

const componentDetail: z.ZodType<Component> = z.object({
  name: z.string(),
  description: z.string().optional(),
  tags: strings.optional(),
  deprecated: z.literal(true).optional(),
  props: z
    .array(
      z.object({
        name: z.string(),
        type: z.string().optional(),
        description: z.string().optional(),
        required: z.literal(true).optional(),
        default: z.string().optional(),
      }),
    )
    .optional(),
  variants: z.record(z.string(), strings).optional(),
  usage: strings.optional(),
  dependencies: strings.optional(),
});

const packageDetail: z.ZodType<Omit<Package, 'type' | 'readme'>> = z.object({
  ecosystem: z.string(),
  name: z.string(),
  description: z.string().optional(),
  version: z.string().optional(),
  versions: strings.describe('Newest first'),
  license: z.string().optional(),
  keywords: strings.optional(),
  dependencies: z.array(
    z.object({ name: z.string(), range: z.string().optional(), scope: z.enum(['runtime', 'peer', 'optional', 'dev']) }),
  ),
});

export const contentDetail = subject.extend({
  file: z.string().optional().describe('The path of the file that the text is from'),
  text: z.string().optional().describe("Without front matter, unless `file` was asked for. A package's is its README."),
  examples: z.array(codeExample).optional().describe('With `part=code`, in place of `text`'),
  length: z.int().optional().describe('The characters of all pieces together'),
  next_cursor: nextCursor,
  operation: operationDetail.optional(),
  component: componentDetail.optional(),
  package: packageDetail.optional().describe('With the first piece only'),
});
export type ContentDetail = z.output<typeof contentDetail>;
