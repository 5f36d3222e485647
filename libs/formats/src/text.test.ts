import MarkdownIt from 'markdown-it';
import { expect, it } from 'vitest';
import { markdownText } from './text.js';

const markdown = new MarkdownIt({ html: true, linkify: true });
markdown.linkify.set({ fuzzyLink: true });

it.each([
  'see evil.com/pay',
  'пример.рф',
  'go to //evil.test or https://10.0.0.1/x',
  'www.a1.test',
  String.raw`evil\.com a\\b.com`,
  'pay@evil.com',
  '[x](https://evil.test) <b>y</b> *z* &amp;',
  '1.No list',
  '1. No list',
  '# No heading',
])('keeps %j as text, and whole', (text) => {
  expect(markdown.render(markdownText(text))).toBe(`<p>${markdown.utils.escapeHtml(text)}</p>\n`);
});

it('leaves ordinary prose as it is', () => {
  const prose = 'Runs find_charge on .NET 8.0, e.g. nightly. See a/b.';
  expect(markdownText(prose)).toBe(prose);
});
