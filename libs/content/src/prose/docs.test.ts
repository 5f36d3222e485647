import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hosted } from '../../../../test/support/hosted.js';
import { codeExamples, sectionText } from './index.js';

function read(files: Record<string, string | Uint8Array>) {
  const { manifest, faults } = hosted('docs: [{ name: guide, path: ./docs }]', { 'doc:guide': files });
  return { pages: manifest.entries[0].content?.pages, faults };
}
const page = (text: string | Uint8Array, path = 'a.md') => read({ [path]: text }).pages[0];
const anchors = (text: string, path?: string) => page(text, path).sections.map(({ anchor }) => anchor);

it.each(['\n', '\r\n', '\r'])('places a fault on its line with %j', (end) => {
  expect(read({ 'a.md': ['---', 'a: 1', 'a: 2', '---'].join(end) }).faults).toMatchObject([{ line: 3, column: 1 }]);
});

describe('headings', () => {
  it.each([
    ['setext and closed', 'One\n---\n\n## Two ##', ['one', 'two']],
    ['in fences', '````\n```\n## No\n````\n~~~\n## No\n~~~\n## Yes', ['yes']],
    ['in quotes, lists and indented code', '> ## No\n\n- ## No\n\ntext\n\n    ## No\n## Yes', ['yes']],
    ['in comments', 'text\n<!--\n\n## No\n-->\n{/*\n## No\n*/}\n<pre>\n## No\n</pre>\n## Yes', ['yes']],
    ['after a comment that is only shown', '    <!-- open\n\n## Yes', ['yes']],
    ['under a tag or a table', '<div>\n## Yes\n</div>\n---\n| a |\n---', ['yes']],
    ['repeated', '# A\n## A\n## A\n## ???', ['a-1', 'a-2', 'section']],
    ['with their own ids', '## A\n## B {#a}\n## C {#a}\n## D {/* #D.1 */}', ['a-1', 'a', 'a-2', 'D.1']],
    ['with markup', '## The `a_b` *of* [c](d) &amp; é <Badge />', ['the-a_b-of-c--é']],
  ])('%s', (_, text, expected) => expect(anchors(text)).toEqual(expected));

  it('finds them among MDX', () => {
    const text = "import A from 'a'\n## One\nexport const b = fail()\n\n<A>\n  <B>\n    ## Two\n  </B>\n</A>\n## Three";
    expect(anchors(text, 'a.mdx')).toEqual(['one', 'two', 'three']);
  });

  it.each(['\n', '\r\n', '\r'])('gives true offsets with %j in every encoding', (end) => {
    const text = '---\ntitle: T😀\n---\nIntro\n\n## A\na\n### B\nb\n## C\n'.replaceAll('\n', end);
    for (const bytes of [text, `\uFEFF${text}`, Buffer.from(`\uFEFF${text}`, 'utf16le')]) {
      const found = page(bytes);
      expect(found).toMatchObject({ title: 'T😀', start: text.indexOf('Intro') });
      expect(sectionText(found, text, 'a')).toBe(['## A', 'a', '### B', 'b'].join(end));
      expect(sectionText(found, text, 'c')).toBe('## C');
      expect(sectionText(found, text, 'd')).toBeUndefined();
    }
  });

  it('gives ordered sections with unique anchors for any mix of syntax', () => {
    const pieces = [
      '# ',
      '## a',
      '\n',
      '\n',
      '\r',
      '---',
      '```',
      '    ',
      '> ',
      '- ',
      '<!--',
      '-->',
      '<A>',
      '{#a}',
      '\0',
    ];
    const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 40, size: 'max' });
    const holds = (parts: string[]) => {
      const { sections } = page(`\n${parts.join('')}`, 'a.mdx');
      expect(new Set(sections.map(({ anchor }) => anchor)).size).toBe(sections.length);
      expect(sections.every(({ start }, index) => start > (sections[index - 1]?.start ?? 0))).toBe(true);
      expect(JSON.stringify(sections)).not.toContain('\\u0000');
    };
    fc.assert(fc.property(texts, holds), { seed: 1, numRuns: 200 });
  });
});

describe('pages', () => {
  it('takes the title from front matter, the first H1 or the path', () => {
    expect(page('---\ntitle: 1.10\ntags: a, b\n---\n# H')).toMatchObject({ title: '1.10', tags: ['a', 'b'] });
    expect(page('# H')).toEqual({ path: 'a.md', title: 'H', start: 0, sections: [] });
    expect(['set-up.markdown', 'ops/index.md', 'README.md'].map((path) => page('', path).title)).toEqual([
      'set-up',
      'ops',
      'guide',
    ]);
  });

  it('orders each folder by index, position and name', () => {
    const files = {
      'README.md': '',
      'z.md': '---\nweight: 1\n---',
      'y/index.md': '---\nsidebar_position: 2\n---',
      'y/b.md': '---\norder: 0\n---',
      'y/a.md': '',
      '2-b.md': '',
      '10-a.md': '',
    };
    expect(read({ ...files, 'logo.png': '' }).pages.map(({ path }) => path)).toEqual(Object.keys(files));
  });

  it('leaves out drafts, and refuses an entry with no page', () => {
    const draft = '---\ndraft: true\n---\n';
    expect(read({ 'a.md': draft, 'b.md': '' })).toMatchObject({
      pages: [{ path: 'b.md' }],
      faults: [{ severity: 'warning', code: 'draft_page', line: 2 }],
    });
    expect(read({ 'a.md': draft, 'b.png': '' }).faults.map(({ code }) => code)).toContain('no_pages');
  });

  it.each(['---\n\nNote: a: b\n', '---\n# Title\n\nText\n\n---\nMore', '---\nSome prose.\n', '---'])(
    'takes %j for a rule',
    (text) => expect(read({ 'a.md': text })).toMatchObject({ pages: [{ start: 0 }], faults: [] }),
  );

  it.each([
    ['---\ntitle: A\n\n# A', 1, 1, 'never closed'],
    ['---\r\nid: a\r\ntitle: A: B\r\n---', 3, 8, 'punctuation'],
    ['---\na: 1\nb:\u00A02\n---', 3, 1, 'no-break space'],
    ['---\n- a\n---', 2, 1, 'not a map'],
    ['---\na: 1\na: 2\n---', 3, 1, 'twice'],
    [`---\na: ${'['.repeat(5000)}\n---`, 2, 68, '64 levels'],
    [`---\na: &a x\nb: [${'*a,'.repeat(101)}]\n---`, 3, 305, '100 aliases'],
    [`---\na: &a [x]\nb: &b [${'*a,'.repeat(30)}]\nc: &c [${'*b,'.repeat(30)}]\nd: [*c, *c]\n---`, 5, 9, 'expand'],
    [`---\na: ${'x'.repeat(70_000)}\n---`, 1, 1, 'limit'],
  ])('reports broken front matter %#', (text, line, column, cause) => {
    const fault = { severity: 'error', file: 'a.md', line, column, message: expect.stringContaining(cause) };
    expect(read({ 'a.md': text }).faults).toMatchObject([fault]);
  });
});

describe('codeExamples', () => {
  it.each([
    ['```TS title="a b.ts" {1}\r\na\r\n```', { language: 'ts', title: 'a b.ts', code: 'a' }],
    ['1. Run\n\n   ```sh [Shell]\n   a\n     b\n   ```', { language: 'sh', title: 'Shell', code: 'a\n  b' }],
    ['<Tabs>\n  <Tab>\n    Text\n    ```go\n    a\n\n    b\n    ```\n  </Tab>', { language: 'go', code: 'a\n\nb' }],
    ['=== "Tab"\n    ~~~title=x\n    a\n    ~~~', { title: 'x', code: 'a' }],
    ['> ```\n> a\n> ```\n<!--\n```\nb\n```\n-->', { code: 'a' }],
  ])('reads %j', (markdown, example) => expect(codeExamples(markdown)).toEqual([example]));
});
