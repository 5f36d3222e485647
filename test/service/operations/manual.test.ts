import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Slugger from 'github-slugger';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { generatedPages, referenceFile } from '../../../scripts/docs/generated-pages.js';

const SOURCE_FOLDERS = ['apps', 'libs', 'scripts', 'test', 'charts', 'deploy', 'prisma', 'docs', 'examples', '.ci'];

const filesUnder = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => join(folder, path));
const PAGES = [...readdirSync('.'), ...['docs', 'skills'].flatMap(filesUnder)].filter((path) => path.endsWith('.md'));

const markdown = new MarkdownIt();
const TOKENS = Object.fromEntries(PAGES.map((page) => [page, markdown.parse(readFileSync(page, 'utf8'), {})]));
const inlineOf = (page: string) => TOKENS[page].flatMap((token) => token.children ?? []);

function anchorsOf(page: string): string[] {
  const slugger = new Slugger();
  return TOKENS[page]
    .filter((_, index, tokens) => tokens[index - 1]?.type === 'heading_open')
    .map((heading) => slugger.slug(heading.children!.map(({ content }) => content).join('')));
}

/** The formatter pads the cells of tables. */
const unpadded = (text: string) => text.replaceAll(/ +\|/g, ' |').replaceAll(/\| -+(?= \|)/g, '| -');

test('each generated page is what the source gives', async () => {
  for (const [name, text] of Object.entries(await generatedPages()))
    expect(unpadded(readFileSync(referenceFile(name), 'utf8')), `Run \`npm run docs\` for ${name}`).toBe(
      unpadded(text),
    );
});

test('every relative link leads to a file, and to a heading of it', () => {
  const links = PAGES.flatMap((page) =>
    inlineOf(page)
      .map((token) => token.attrGet('href') ?? token.attrGet('src'))
      .filter((target) => target !== null && !/^\w+:/.test(target))
      .map((target) => ({ page, target })),
  );
  const broken = links.filter(({ page, target }) => {
    const [path, anchor] = target.split('#');
    const file = path ? join(dirname(page), path) : page;
    return !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  });
  expect(links).toContainEqual({ page: 'README.md', target: 'docs/catalog.png' });
  expect(broken).toEqual([]);
});

test('every source path that a page names exists', () => {
  const sources = SOURCE_FOLDERS.flatMap(filesUnder);
  const startsAtRoot = (path: string) => SOURCE_FOLDERS.some((folder) => path.startsWith(`${folder}/`));
  // A page may name a TypeScript file by the end of its path.
  const named = PAGES.flatMap((page) =>
    inlineOf(page)
      .filter(({ type, content }) => type === 'code_inline' && /^[\w./-]+$/.test(content))
      .filter(({ content }) => startsAtRoot(content) || /\.tsx?$/.test(content))
      .map(({ content: path }) => ({ page, path })),
  );
  const missing = named.filter(({ path }) => !existsSync(path) && !sources.some((file) => file.endsWith(`/${path}`)));
  expect(named).toContainEqual({ page: 'docs/publish/ci.md', path: 'deploy/github' });
  expect(missing).toEqual([]);
});
