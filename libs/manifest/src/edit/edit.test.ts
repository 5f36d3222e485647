import { describe, expect, it } from 'vitest';
import { compile } from '../compile.js';
import { applyDraft, type EntryChange, type EntryEdit, patchFile } from './index.js';

function draft(file: string, ...changes: EntryChange[]) {
  const live = compile(file, { defaultOrgId: 'team' });
  if (!live.ok) throw new Error(live.faults[0]!.message);
  let edits: EntryEdit[] = [];
  let faults;
  for (const change of changes) {
    const applied = applyDraft(live.manifest, edits, change);
    if (!applied.ok) throw new Error(applied.faults[0]!.message);
    ({ edits, faults } = applied);
  }
  return { edits, codes: faults!.map(({ code }) => code) };
}

const patched = (file: string, ...changes: EntryChange[]) =>
  patchFile(file, draft(file, ...changes).edits, 'team').text;
const set = (entry: string, fields: object, tool?: string) => ({ entry, tool, fields: { ...fields } });
const SERVER = 'mcp_servers:\n  s:\n    endpoint: https://a.example\n';

describe('an edit', () => {
  it('keeps no local path, credential or host, and says so', () => {
    const { edits, codes } = draft(SERVER, set('mcp:s', { title: 'S', source: './x', env: { K: 'v' }, hosts: ['h'] }));
    expect(edits[0]!.after).toEqual({ ...edits[0]!.before, title: 'S' });
    expect(codes).toContain('not_kept');
  });

  it('warns when a first tool hides the undeclared ones', () => {
    expect(draft(SERVER, set('server:s', {}, 't')).codes).toEqual(['tools_now_declared']);
  });

  it('vanishes when it is undone', () => {
    expect(draft(SERVER, set('skill:a', {}), { entry: 'skill:a' }).edits).toEqual([]);
  });

  it('takes either half of a restriction', () => {
    const restrict = set('mcp:s', { visible_to: { groups: ['g'] } });
    expect(draft(SERVER, restrict).edits[0]!.after!.visibility).toBe('restricted');
    expect(draft(SERVER, restrict, set('mcp:s', { visibility: 'public' })).edits[0]!.after!.visible_to).toBeUndefined();
  });

  it.each([
    [set('skill:a', { visibility: 'private' }), 'private'],
    [set('mcp:s', { visibility: 'Private' }, 't'), 'private'],
    [set('mcp:s', { endpoint: 'https://user:word@a.example' }), 'endpoint'],
    [set('mcp:s', { name: 'other' }), 'rename'],
    [set('tool:t', {}), 'kind:name'],
    [set('skill:a', {}, 't'), 'Only a server'],
    [set('mcp:other', {}, 't'), 'Set the server first'],
    [{ entry: 'mcp:s', tool: 't' }, 'no tool'],
  ])('refuses %j', (change, message) => {
    expect(() => draft(SERVER, change)).toThrow(message);
  });
});

describe('a patch', () => {
  const NEW = set('skill:z', {});
  const ABOUT = set('skill:a', { description: 'New' });
  it.each<[string, string, EntryChange[], string]>([
    [
      'a value beside its comment and path',
      '# top\nskills:\n  - name: a # n\n    description: Old   # why\n    source: ./a.md\n',
      [ABOUT],
      '# top\nskills:\n  - name: a # n\n    description: New   # why\n    source: ./a.md\n',
    ],
    [
      'a block of text',
      'skills:\n- name: a\n  description: >\n    Old\n    text\n\n  # kept\n  tags: [x]\n',
      [ABOUT],
      'skills:\n- name: a\n  description: New\n\n  # kept\n  tags: [x]\n',
    ],
    [
      'CRLF, a byte-order mark and no final line end',
      '\uFEFFskills:\r\n- name: a\r\n  description: Old',
      [ABOUT, NEW],
      '\uFEFFskills:\r\n- name: a\r\n  description: New\r\n- name: z\r\n  visibility: internal',
    ],
    [
      'a map by name, indented by four',
      'library:\n    skills:\n        a:\n\n        b: { tags: [x] }\n# end\n',
      [ABOUT, NEW],
      'library:\n    skills:\n        a:\n            description: New\n\n        b: { tags: [x] }\n\n        z:\n            visibility: internal\n# end\n',
    ],
    [
      'a removal between comments',
      'skills:\n  # one\n  - name: a\n    tags: [x]\n  # two\n  - name: b\n',
      [{ entry: 'skill:a' }],
      'skills:\n  # one\n  # two\n  - name: b\n',
    ],
    [
      'the only entry, replaced',
      'library:\n  skills:\n    - name: a\n',
      [{ entry: 'skill:a' }, NEW, set('agent:g', {}), set('doc:d', {})],
      'library:\n  skills:\n    - name: z\n      visibility: internal\n  agents:\n    - name: g\n      visibility: internal\ndocs:\n  - name: d\n    visibility: internal\n',
    ],
    [
      'an empty list',
      'library:\n  skills: [] # none\n',
      [NEW],
      'library:\n  skills: # none\n    - name: z\n      visibility: internal\n',
    ],
    [
      'flow style',
      'skills: [{ name: a, tags: [x, y] }, { name: b }, c]\n',
      [
        set('skill:a', { tags: ['x'], description: 'a, b' }),
        { entry: 'skill:b' },
        set('skill:c', { tags: ['no'] }),
        NEW,
      ],
      'skills: [{ name: a, tags: [x], description: "a, b" }, { name: c, tags: ["no"] }, { name: z, visibility: internal }]\n',
    ],
    [
      'JSON',
      '{\n  "skills": [\n    { "name": "a" },\n    { "name": "b" }\n  ]\n}\n',
      [ABOUT, { entry: 'skill:b' }],
      '{\n  "skills": [\n    { "name": "a", "description": "New" }\n  ]\n}\n',
    ],
    [
      'what comes from anchors',
      'x-base: &base { description: Old, tags: [x] }\nskills:\n  a: *base\n  b:\n    <<: *base\n',
      [ABOUT, set('skill:b', { tags: null })],
      'x-base: &base { description: Old, tags: [x] }\nskills:\n  a: { <<: *base, description: New }\n  b:\n    <<: *base\n    tags: null\n',
    ],
    [
      'a requirement beside a private one',
      'skills:\n  a: { requires: [p, b] }\n  b: {}\n  p: { visibility: private }\n',
      [set('skill:a', { requires: null })],
      'skills:\n  a: { requires: [p] }\n  b: {}\n  p: { visibility: private }\n',
    ],
    [
      'tools beside a private one',
      `${SERVER}    tools:\n      - name: p\n        visibility: private\n      - old\n    env: { K: v }\n`,
      [{ entry: 'mcp:s', tool: 'old' }, set('mcp:s', {}, 't')],
      `${SERVER}    tools:\n      - name: p\n        visibility: private\n      - name: t\n    env: { K: v }\n`,
    ],
    [
      'a flat catalogue',
      'catalog:\n  - { name: a, type: skill }\n',
      [set('agent:g', {})],
      'catalog:\n  - { name: a, type: skill }\n  - name: g\n    type: agent\n    visibility: internal\n',
    ],
    [
      'text that could drive a terminal',
      'skills:\n  - name: a\n',
      [set('skill:a', { description: 'a\u202Eb' })],
      'skills:\n  - name: a\n    description: "a\\u202eb"\n',
    ],
  ])('handles %s', (_, file, changes, expected) => {
    expect(patched(file, ...changes)).toBe(expected);
    expect(patchFile(expected, draft(file, ...changes).edits, 'team').patch).toBe('');
  });

  it('writes a unified diff', () => {
    const file = 'skills:\n  - name: a\n    description: Old';
    expect(patchFile(file, draft(file, ABOUT).edits, 'team').patch).toBe(
      '--- a/library.yaml\n+++ b/library.yaml\n@@ -1,3 +1,3 @@\n skills:\n   - name: a\n-    description: Old\n\\ No newline at end of file\n+    description: New\n\\ No newline at end of file\n',
    );
  });

  it('keeps what else the file has changed, and refuses a key that both changed', () => {
    const { edits } = draft('skills: [{ name: a, description: Old }]', ABOUT);
    expect(patchFile('skills: [{ name: a, description: Old, tags: [x] }]', edits, 'team').text).toContain('New, tags');
    expect(() => patchFile('skills: [{ name: a, description: Own }]', edits, 'team')).toThrow(
      '"description" of skill:a',
    );
  });

  it.each([
    ['skills:\n  a: &a { description: Old }\n  p: { <<: *a, visibility: private }\n', ABOUT, 'skill:p would change'],
    ['skills:\n  a: &a { description: Old }\n  b: *a\n', { entry: 'skill:a' }, 'would not compile'],
    ['skills:\n  z: { visibility: private }\n', NEW, 'private entry of that name'],
    ['skills:\n  a: { source: ./a.md }\n', set('skill:a', { source: 'https://a.example/a.md' }), 'local path'],
    ['org_id: other\nskills: []\n', NEW, 'is for "other"'],
  ])('refuses %j', (file, change, message) => {
    expect(() => patched(file, change)).toThrow(message);
  });
});

describe('a server with a private tool', () => {
  const file = `${SERVER}    tools:\n      - name: open\n      - { name: secret, visibility: private }\n`;

  it('is not patched out of the file', () => {
    expect(() => patched(file, { entry: 'mcp:s' })).toThrow('private tool');
    expect(patched(file.replace(', visibility: private', ''), { entry: 'mcp:s' })).not.toContain('secret');
  });

  it('still hides undeclared tools when a draft removes the last published one', () => {
    const changes = [{ entry: 'mcp:s', tool: 'open' }, set('mcp:s', { title: 'S' })];
    expect(draft(file, ...changes).edits[0]!.after!.tools).toEqual([]);
    expect(patched(file, ...changes)).toBe(`${file.replace('      - name: open\n', '')}    title: S\n`);
  });

  it('warns when a draft would publish whatever a probe finds', () => {
    expect(draft(file, set('mcp:s', { tools: null })).codes).toEqual(['tools_now_undeclared']);
  });
});
