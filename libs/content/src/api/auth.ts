import { compact } from '#manifest';
import type { AuthScheme } from './detail.js';
import { isSettableHeader, MAX_NAME } from './inputs.js';
import type { Spec } from './spec.js';
import { truncate, truncateLine } from './values.js';

const MAX_SCHEMES = 10;
const MAX_SCOPES = 50;

export function authOf(spec: Spec, operation: unknown): AuthScheme[][] {
  const owner = spec.get(operation, 'security') == null ? spec.root : operation;
  const alternatives = spec.list(owner, 'security').slice(0, MAX_SCHEMES);
  return alternatives.map((alternative) =>
    spec
      .entries(alternative, MAX_SCHEMES)
      .map(([name]) => schemeOf(spec, name, spec.texts(alternative, name, MAX_SCOPES))),
  );
}

function schemeOf(spec: Spec, name: string, scopes: string[]): AuthScheme {
  const node = spec.get(
    spec.root,
    ...(spec.isSwagger ? ['securityDefinitions'] : ['components', 'securitySchemes']),
    name,
  );
  const word = (key: string): string | undefined => truncateLine(spec.text(node, key), MAX_NAME);
  const flows = [node, ...spec.entries(spec.get(node, 'flows'), MAX_SCHEMES).map(([, flow]) => flow)];
  const url = (key: string): string | undefined =>
    flows.map((flow) => truncateLine(spec.text(flow, key), 2000)).find(Boolean);
  const type = word('type') ?? 'unknown';
  const parameter = word('name') ?? '';
  const place = (['query', 'header', 'cookie'] as const).find((each) => each === word('in'));
  const isKey = type === 'apiKey' && place && (place === 'header' ? isSettableHeader(parameter) : parameter !== '');
  return compact({
    name: truncateLine(name, MAX_NAME) ?? '',
    type: type === 'basic' ? 'http' : type,
    description: truncate(spec.text(node, 'description'), 1000),
    scopes: scopes.flatMap((scope) => truncateLine(scope, MAX_NAME) ?? []),
    scheme: type === 'basic' ? type : word('scheme')?.toLowerCase(),
    ...(isKey && { in: place, parameter }),
    authorization_url: url('authorizationUrl'),
    token_url: url('tokenUrl'),
    openid_connect_url: url('openIdConnectUrl'),
  });
}
