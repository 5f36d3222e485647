import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { withBlobs } from '../../../../test/support/hosted.js';
import { readContent } from '../index.js';

const SKILL = '---\nname: a\ndescription: >-\n  Does\n  it.\n---\nBody';

function read(files: Record<string, string>, kind = 'skill') {
  const sent = withBlobs(`${kind}s: [{ name: a, source: ./a }]`, { [`${kind}:a`]: files });
  for (const file of sent.manifest.entries[0].files) if (file.path.endsWith('.sh')) file.executable = true;
  const { manifest, faults, made } = readContent(sent.manifest, sent.blobs);
  const { content } = manifest.entries[0];
  return { content, faults, archive: made.get(content?.archive?.digest) };
}

describe('readInstructions', () => {
  it('reads a skill', () => {
    const content = { type: 'instructions', name: 'a', description: 'Does it.', start: SKILL.indexOf('Body') };
    expect(read({ 'SKILL.md': SKILL })).toEqual({ content, faults: [] });
  });

  it('asks only a skill for a name and a description', () => {
    expect(read({ 'a.md': 'Body' }, 'agent')).toEqual({ content: { type: 'instructions', start: 0 }, faults: [] });
    expect(read({ 'SKILL.md': '---\ndescription: b\nname: 404\n---\n' }).faults).toMatchObject([
      { severity: 'warning', code: 'incomplete_skill', line: 3, column: 7 },
    ]);
  });

  it('warns of a skill that other clients cannot read', () => {
    expect(read({ 'SKILL.md': SKILL.replaceAll('\n', '\r') }).faults).toMatchObject([{ code: 'unportable_skill' }]);
  });

  it.each([
    'description: Use it when needed. Examples: <example>Context: a user</example>',
    'argument-hint: [a] [b]',
    'argument-hint: [a] | b',
    'description: "Fast" reviews',
    'description: `npm` helper',
    'description: *Always* use it',
    'model: {{ model }}',
  ])('says to quote %s', (line) => {
    expect(read({ 'a.md': `---\nname: a\n${line}\n---\n` }, 'prompt').faults).toMatchObject([
      { severity: 'error', line: 3, fix: expect.stringContaining('quote the whole value') },
    ]);
  });

  it('makes an archive that tar reads, the same each time', () => {
    const long = `${'ü'.repeat(70)}/${'文'.repeat(30)}.md`;
    const files = { 'main.md': SKILL, empty: '', 'run.sh': 'x'.repeat(512), [long]: 'long' };
    const { archive } = read(files);
    const env = { ...process.env, TZ: 'UTC', LC_ALL: 'C.UTF-8' };
    const tar = (...args: string[]) => execFileSync('tar', args, { input: archive, encoding: 'utf8', env });
    expect(tar('-tzf', '-').trim().split('\n').toSorted()).toEqual(['SKILL.md', 'empty', 'run.sh', long]);
    expect(tar('-tvzf', '-', 'run.sh')).toMatch(/^-rwxr-xr-x .*1970/);
    expect(tar('-xzOf', '-', 'SKILL.md', long)).toBe(`${SKILL}long`);
    expect(read(files).archive).toEqual(archive);
  });

  it.each(['x'.repeat(101), 'skill.md'])('makes no archive with a file named %s', (file) => {
    expect(read({ 'main.md': SKILL, [file]: '' })).toMatchObject({
      archive: undefined,
      faults: [{ severity: 'warning', code: 'no_archive', file }],
    });
  });
});
