import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { describe, expect, it } from 'vitest';
import { ANONYMOUS } from '#manifest';
import { hosted } from '../../../../test/support/hosted.js';
import { RUNS } from '../../../../test/support/manifest/arbitraries.js';
import { BadQuery } from '../format.js';
import { agentManifest, aiInstructions, methodology, securityTxt, webfinger } from './index.js';

const CONTEXT = { publicUrl: 'https://desk.test', month: new Date('2026-12-01T00:00:00Z') };
const ROOT = 'https://desk.test/domains/pay';
const viewOf = (keys: object) =>
  hosted(JSON.stringify({ org_id: 'pay', host: 'pay.test', visibility: 'public', ...keys })).view(ANONYMOUS);

const pieces = [
  '\n',
  '\r',
  '\u2028',
  '\u0085',
  '\n\n## ',
  '- ',
  '1. ',
  '> ',
  '```',
  '[a](',
  ')',
  '[a]: ',
  '<',
  '>',
  '\\',
  ' ',
  'x',
];
const links = ['https://evil.test', 'www.evil.test', 'a@evil.test', '<a href=x>', 'Contact: ', 'Expires: '];
const hostile = fc.array(fc.constantFrom(...pieces, ...links), { maxLength: 6 }).map((parts) => `${parts.join('')}x`);

it('says nothing about a team that says nothing', () => {
  const formats = [agentManifest, aiInstructions, methodology, securityTxt];
  expect(formats.map((format) => format.render(viewOf({}), CONTEXT))).toEqual(formats.map(() => undefined));
});

it('links agent-manifest.json only to what the caller can get', () => {
  const agents = [{ name: 'a', a2a: 'https://a.test', visibility: 'internal' }];
  expect(
    JSON.parse(agentManifest.render(viewOf({ not_about: 'payroll', methodology: 'By hand.', agents }), CONTEXT)!),
  ).toEqual({
    agent: 'pay',
    url: 'https://pay.test',
    subject_matter: [],
    not_about: ['payroll'],
    methodology: `${ROOT}/.well-known/methodology.json`,
  });
});

it('lets no text add a line, block or link to ai-instructions.txt', () => {
  const markdown = new MarkdownIt({ html: true, linkify: true });
  const outlineOf = (text: string) => {
    const view = viewOf({ description: text, contact: `ask ${text}` });
    const document = aiInstructions.render(
      { ...view, instructions: [text], not_about: [text], subject_matter: [text] },
      CONTEXT,
    )!;
    return {
      lines: document.split(/[\n\r\u0085\u2028\u2029]/).length,
      tags: markdown.render(document).match(/<[^>]+>/g),
    };
  };
  const plain = outlineOf('x');
  fc.assert(
    fc.property(hostile, (text) => void expect(outlineOf(text)).toEqual(plain)),
    RUNS,
  );
});

describe('security.txt', () => {
  it("falls back on the team's contact only if that is an address", () => {
    expect(securityTxt.render(viewOf({ contact: 'pay@a.test' }), CONTEXT)).toBe(
      'Contact: mailto:pay@a.test\nExpires: 2027-06-01T00:00:00Z\n',
    );
    expect(securityTxt.render(viewOf({ contact: '#payments on chat' }), CONTEXT)).toBeUndefined();
    expect(securityTxt.render(viewOf({ contact: 'http://a.test' }), CONTEXT)).toBeUndefined();
  });

  it('does not renew a declared expiry', () => {
    const view = viewOf({
      contact: 'pay@a.test',
      security: { contact: 'https://a.test/report', expires: '2020-01-01' },
    });
    expect(securityTxt.render(view, CONTEXT)).toBe('Contact: https://a.test/report\nExpires: 2020-01-01T00:00:00Z\n');
  });

  it('lets no text add a line or field', () => {
    const property = fc.property(hostile, (text) => {
      const url = `https://a.test/${text}`;
      const security = { contact: url, policy: url, preferred_languages: `en${text}`, expires: text };
      const document = securityTxt.render(viewOf({ contact: `a@a.test${text}`, security }), CONTEXT) ?? '';
      expect(document).toMatch(
        /^(?:Contact: [!-~]+\nExpires: 2027\S+\n(?:Preferred-Languages: [\w-]+\n)?(?:Policy: [!-~]+\n)?)?$/,
      );
    });
    fc.assert(property, RUNS);
  });
});

describe('WebFinger', () => {
  const view = viewOf({
    description: 'Payments.',
    mcp_servers: { refunds: { endpoint: 'https://a.test/mcp' } },
    agents: [
      { name: 'refunds', a2a: 'https://a.test' },
      { name: 'hidden', a2a: 'https://a.test', visibility: 'internal' },
    ],
  });
  const ask = (query: string) => webfinger.render(view, CONTEXT, new URLSearchParams(query));
  const hrefs = (query: string) => JSON.parse(ask(query)!).links.map(({ href }: any) => href.replace(ROOT, ''));

  it.each(['acct:pay@pay.test', 'acct:Pay@PAY.test', 'acct:pay@desk.test', 'https://pay.test/', ROOT])(
    'knows the team as %s',
    (resource) => {
      expect(JSON.parse(ask(`resource=${resource}`)!).subject).toBe(resource);
      expect(hrefs(`resource=${resource}`)).toContain('/.well-known/agent-capabilities.json');
    },
  );

  it('leads from a name to its cards', () => {
    expect(hrefs('resource=acct:refunds@pay.test')).toEqual([
      '/a2a/refunds/agent-card.json',
      '/.well-known/mcp/server-cards/refunds.json',
    ]);
  });

  it('filters by rel', () => {
    expect(hrefs('resource=acct:pay@pay.test&rel=describedby&rel=other')).toEqual(['/.well-known/agent-manifest.json']);
    expect(hrefs('resource=acct:pay@pay.test&rel=other')).toEqual([]);
  });

  it.each(['acct:hidden@pay.test', 'acct:nobody@pay.test', 'acct:pay@other.test', 'https://pay.test/x', 'urn:x:y'])(
    'does not know %s',
    (resource) => {
      expect(ask(`resource=${resource}`)).toBeUndefined();
    },
  );

  it.each(['', 'resource=', 'resource=pay', 'resource=acct:pay', 'resource=a:b&resource=a:c', 'resource=acct:a+b@c'])(
    'refuses the query %j',
    (query) => {
      expect(() => ask(query)).toThrow(BadQuery);
    },
  );
});
