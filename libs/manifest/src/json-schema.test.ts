import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { FULL_MANIFEST } from '../../../test/support/manifest/full-manifest.js';
import { compile, manifestJsonSchema } from './index.js';

describe('the JSON Schema', () => {
  const schema = z.fromJSONSchema(manifestJsonSchema());

  it.each([
    [FULL_MANIFEST, true],
    ['hosts: a.test\nvisibility: Public\nskills:\nx-notes: 1', true],
    ['mcp_servers: [{ name: 7, auth_required: oauth2, tools: [a] }]', true],
    ['library: { skills: { name: a, requires: b } }', true],
    ['visibility: secret', false],
    ['hosts: { a: b }', false],
    ['mcp_servers: { a: { visible_to: { group: a } } }', false],
    ['library: { skills: [{ name: a, tags: { b: c } }] }', false],
  ])('agrees with the compiler on %j', (source, valid) => {
    expect(schema.safeParse(parse(source)).success).toBe(valid);
    expect(compile(source.includes('org_id') ? source : `org_id: a\n${source}`).ok).toBe(valid);
  });

  it('describes every top-level key', () => {
    const { properties } = manifestJsonSchema() as { properties: Record<string, { description?: string }> };
    expect(Object.keys(properties)).toContain('org_id');
    expect(Object.keys(properties).filter((key) => !properties[key]?.description)).toEqual([]);
  });
});
