import { expect, it } from 'vitest';
import { ANONYMOUS } from '#manifest';
import { hosted } from '../../../../test/support/hosted.js';
import { agentCard, agentCards } from './agent-card.js';

const CONTEXT = { publicUrl: 'https://desk.test' };
const endpoint = 'https://a.test/a2a';
const teamOf = (agents: object[]) => hosted(JSON.stringify({ org_id: 'pay', visibility: 'public', agents }));
const cardOf = (a2a: object, query = '') =>
  JSON.parse(
    agentCard.render(teamOf([{ name: 'a', a2a: { endpoint, ...a2a } }]).view(), CONTEXT, new URLSearchParams(query))!,
  );

it('has no card for an agent without an endpoint, or for a hidden one', () => {
  const { view } = teamOf([{ name: 'plain' }, { name: 'hidden', a2a: endpoint, visibility: 'internal' }]);
  expect(agentCard.render(view(ANONYMOUS), CONTEXT)).toBeUndefined();
  expect(agentCards.names(view(ANONYMOUS))).toEqual([]);
  expect(agentCards.render(view(ANONYMOUS), CONTEXT, 'hidden/agent-card.json')).toBeUndefined();
  expect(agentCards.names(view())).toEqual(['hidden/agent-card.json', 'hidden/1.0/agent-card.json']);
});

it("puts the caller's first agent at the well-known path", () => {
  const { view } = teamOf([
    { name: 'hidden', a2a: endpoint, visibility: 'internal' },
    { name: 'open', a2a: endpoint },
  ]);
  expect([view(), view(ANONYMOUS)].map((each) => JSON.parse(agentCard.render(each, CONTEXT)!).name)).toEqual([
    'hidden',
    'open',
  ]);
});

it('takes the shape of a version that the agent speaks, and of no other', () => {
  const both = { protocol_versions: ['0.3', '1.0'] };
  expect(cardOf(both).supportedInterfaces).toMatchObject([{ protocolVersion: '1.0' }, { protocolVersion: '0.3' }]);
  expect(cardOf(both, 'A2A-Version=0.3')).toMatchObject({ url: endpoint, protocolVersion: '0.3.0' });
  expect(cardOf({ protocol_versions: '0.3' })).toMatchObject({ url: endpoint, protocolVersion: '0.3.0' });
  expect(cardOf({}, 'A2A-Version=0.3')).toEqual(cardOf({}));
});

it('gives a gRPC endpoint as its clients dial it', () => {
  expect(cardOf({ endpoint: 'grpcs://a.test:8443/' }).supportedInterfaces).toMatchObject([
    { url: 'a.test:8443', protocolBinding: 'GRPC' },
  ]);
});

it('says of authentication only what the manifest does', () => {
  expect(cardOf({})).not.toHaveProperty('securitySchemes');
  expect(cardOf({ auth_required: ['oauth2', 'mtls'], scopes: 'read' })).toMatchObject({
    securitySchemes: { bearer: { httpAuthSecurityScheme: { scheme: 'bearer' } }, mtls: { mtlsSecurityScheme: {} } },
    securityRequirements: [{ schemes: { bearer: { list: ['read'] }, mtls: { list: [] } } }],
  });
  expect(cardOf({ auth_required: 'oauth2', issuer: 'https://login.test', protocol_versions: '0.3' })).toMatchObject({
    securitySchemes: {
      oidc: { type: 'openIdConnect', openIdConnectUrl: 'https://login.test/.well-known/openid-configuration' },
    },
    security: [{ oidc: [] }],
  });
  const partial = cardOf({ auth_required: ['mtls', 'api_key'] });
  expect(Object.keys(partial.securitySchemes)).toEqual(['mtls']);
  expect(partial).not.toHaveProperty('securityRequirements');
});
