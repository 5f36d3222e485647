import type { CallToolResult, StandardSchemaWithJSON, ToolAnnotations } from '@modelcontextprotocol/server';
import { z } from 'zod';

/**
 * A schema whose JSON form is worked out once. The SDK would do that again for every server, and the service builds
 * a server for each request.
 */
export function prepared<T extends z.ZodType>(schema: T): StandardSchemaWithJSON<z.input<T>, z.output<T>> {
  const toJson = (io: 'input' | 'output'): (() => Record<string, unknown>) => {
    let json: Record<string, unknown> | undefined;
    return () => {
      if (json) return json;
      json = { ...z.toJSONSchema(schema, { io }) };
      // 2020-12 is the default, and naming it stops older clients whose validator knows only draft 7.
      delete json.$schema;
      return json;
    };
  };
  const { version, vendor, validate } = schema['~standard'];
  return {
    '~standard': { version, vendor, validate, jsonSchema: { input: toJson('input'), output: toJson('output') } },
  };
}

export const READS_CATALOG: ToolAnnotations = {
  readOnlyHint: true,
  destructiveHint: false,
  idempotentHint: true,
  openWorldHint: false,
};

/**
 * A cursor that is an offset. It may be empty, since models often send an empty string for an argument that they do not
 * need.
 */
export const offsetCursor = z
  .string()
  .regex(/^\d{0,7}$/, 'must be the `next_cursor` of the page before')
  .optional()
  .describe('The `next_cursor` of the page before');

/** Some clients show a model the text and others the structure, so each is complete by itself. */
export interface Answer<T> {
  structured: T;
  lines: (string | false | undefined)[];
}

export function toResult({ structured, lines }: Answer<object>): CallToolResult {
  return { content: [{ type: 'text', text: lines.filter(Boolean).join('\n') }], structuredContent: { ...structured } };
}

export function moreLine(cursor: string | undefined): string | undefined {
  return cursor && `For more, repeat with cursor "${cursor}".`;
}
