import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { expect, it } from 'vitest';
import { hosted } from '../../../../test/support/hosted.js';
import { llmsFullTxt, llmsTxt } from './llms.js';

const context = { publicUrl: 'https://desk.example' };
const markdown = new MarkdownIt({ linkify: true, html: true });
markdown.linkify.set({ fuzzyLink: true });

const PIECES = [
  ...'\n\r\u2028\u0085\t #>-+*_=`~[]()<>!\\|&:.@/"',
  ...'\n\n,\n## Optional\n,```,\n````\n,~~~,1. ,---,    ,&#10;,a,é,<a href=x>,<!--,[x](http://x.example),[x]: /y'.split(
    ',',
  ),
  ...'https://x.example www.x.example evil.com //x.example mailto:a@b.com a@b.com xn--e1a.рф'.split(' '),
];
const hostile = fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }).map((pieces) => pieces.join(''));

/** The same domain whatever `say` gives, which goes wherever a team can write. */
function viewSaying(say: () => string): any {
  const described = () => ({ name: say(), description: say() });
  const file = { path: 'a.md', digest: 'a', size: 1 };
  const holding = (content: object) => ({ files: [{ ...file, main: true }], texts: { a: say() }, content });
  const operations = [{ method: 'GET', path: say(), summary: say() }];
  return {
    org_id: 'team',
    description: say(),
    entries: [
      { kind: 'server', ...described(), endpoint: say(), auth_required: [say()], tools: [described()] },
      { kind: 'skill', ...described(), ...holding({ type: 'instructions', start: 0 }), source: say() },
      {
        kind: 'doc',
        ...described(),
        ...holding({ type: 'docs', pages: [{ path: 'a.md', title: say(), description: say(), start: 0 }] }),
      },
      {
        kind: 'api',
        ...described(),
        ...holding({ type: 'api', versions: [{ version: say(), servers: [say()], operations }] }),
      },
      {
        kind: 'component',
        ...described(),
        ...holding({ type: 'components', components: [{ ...described(), props: [described()] }] }),
      },
      { kind: 'other', section: say(), ...described(), deprecated: { reason: say(), replacement: say() } },
    ],
  };
}

/** Every block, line and inline element, with the host of each link. */
function structureOf(text: string) {
  return markdown
    .parse(text, {})
    .map(({ type, tag, content, children }) => [
      type,
      tag,
      type === 'inline' && content.split(/[\n\r\u0085\u2028\u2029]/).length,
      children
        ?.filter((child) => child.type !== 'text')
        .map((child) => `${child.type} ${URL.parse(String(child.attrGet('href')))?.host}`),
    ]);
}

it.each([llmsTxt, llmsFullTxt])("no text of a team's adds a line, heading or link to $path", (format) => {
  const plain = structureOf(
    format.render(
      viewSaying(() => 'plain'),
      context,
    )!,
  );
  const property = fc.property(fc.array(hostile, { minLength: 1, maxLength: 5 }), (texts) => {
    let turn = 0;
    // With a letter at its end, since a text that is blank is rightly left out.
    const view = viewSaying(() => `${texts[turn++ % texts.length]} z`);
    expect(structureOf(format.render(view, context)!)).toEqual(plain);
  });
  fc.assert(property, { seed: 7, numRuns: 200 });
});

const PAGE = '# Coffee\n\nGrind it.\n\n```sh\ngrind\n```';
const view = () =>
  hosted('org_id: team\ndescription: Hot drinks\ndocs: [guide]', { 'doc:guide': { 'a (1).md': PAGE } }).view();

it('links each page to its Markdown', () => {
  expect(llmsTxt.render(view(), context)).toContain(
    '# team\n\n> Hot drinks\n\n## Docs\n\n- [guide](https://desk.example/domains/team/act/n/doc/guide.json)\n' +
      '- [Coffee](https://desk.example/domains/team/files/doc/guide/a%20%281%29.md): Grind it.\n\n## Optional\n',
  );
});

it('holds each page whole in llms-full.txt', () => {
  const fences = markdown.parse(llmsFullTxt.render(view(), context)!, {}).filter(({ type }) => type === 'fence');
  expect(fences.map(({ content }) => content)).toEqual([`${PAGE}\n`]);
});
