import {
  type CapabilityDetail,
  type ContentSubject,
  type FrontdeskClient,
  type OperationDetail,
  ProblemError,
} from '#client';
import { isUrl } from '#manifest/is-url';
import { isOrgId } from '#manifest/names';
import { percentDecoded } from '#manifest/values';
import { CliError, UsageError } from './failure.js';

/** The part of the client that a lookup needs, which `mcp --host` provides without a registry. */
export interface LookupClient {
  capabilities: Pick<FrontdeskClient['capabilities'], 'get'>;
  contents: Pick<FrontdeskClient['contents'], 'get'>;
}

/** A server or a tool that can be reached with MCP over HTTP. */
export type Reachable = CapabilityDetail & { server: string; endpoint: string };

export type Callable = Reachable | (ContentSubject & { operation: OperationDetail });

const FORMS = {
  server: { id: /^(?:server:|mcp:)?([^/:]+)\/([^/]+)$/, example: 'ORG/SERVER, such as networking-core/terraform' },
  tool: {
    id: /^(?:tool:)?([^/:]+)\/([^/]+)(\/.+)$/s,
    example: 'ORG/SERVER/TOOL, such as networking-core/terraform/plan',
  },
  operation: {
    id: /^(?:operation:)?([^/:]+)\/([^/]+)(\/.+)$/s,
    example: 'ORG/API/ID, such as networking-core/ipam/reserveRange',
  },
};

/** Takes a search result's id, with or without its kind. */
export function idOf(kind: keyof typeof FORMS, reference: string): string {
  const { id, example } = FORMS[kind];
  const [, orgId = '', server = '', tool = ''] = id.exec(reference.trim()) ?? [];
  if (!isOrgId(orgId.toLowerCase()))
    throw new UsageError(`Name the ${kind} by its id, or as ${example}. "frontdesk search" shows ids.`);
  return `${kind}:${orgId.toLowerCase()}/${percentDecoded(server).replaceAll(/[%/]/g, encodeURIComponent)}${tool}`;
}

export async function lookUp(client: LookupClient, id: string): Promise<Reachable> {
  const found = await client.capabilities.get(id);
  const { endpoint, server = found.name } = found;
  if (!endpoint) throw new CliError('no_endpoint', `${id} has no endpoint. Its team says how to run it.`);
  if (!/^https?:\/\//i.test(endpoint) || !isUrl(endpoint)) {
    throw new CliError(
      'unsupported_endpoint',
      `The endpoint of ${id} is not an http:// or https:// URL, so no MCP client can use it.`,
    );
  }
  return { ...found, server, endpoint };
}

/** The ids that a reference may stand for. Without a kind, a tool comes before an operation of the same name. */
export function callableIds(reference: string): string[] {
  const kind = /^\s*(tool|operation):/.exec(reference)?.[1] as 'tool' | 'operation' | undefined;
  return kind ? [idOf(kind, reference)] : [idOf('tool', reference), idOf('operation', reference)];
}

export async function lookUpCallable(client: LookupClient, ids: string[]): Promise<Callable> {
  let missing: unknown;
  for (const id of ids) {
    try {
      if (id.startsWith('tool:')) return await lookUp(client, id);
      const { operation, ...found } = await client.contents.get({ id });
      if (!operation) throw new CliError('no_endpoint', `The registry does not describe ${id}.`);
      return { ...found, operation };
    } catch (error) {
      if (!(error instanceof ProblemError && error.status === 404)) throw error;
      missing ??= error;
    }
  }
  throw missing;
}

/** Warnings to show before a capability is used. */
export function cautionsOf({
  id,
  status,
  status_reason,
  deprecated,
  origin,
  cross_origin,
}: Pick<CapabilityDetail, 'id' | 'status' | 'status_reason' | 'deprecated' | 'origin' | 'cross_origin'>): string[] {
  const cautions: string[] = [];
  if (origin) {
    const stale = origin.stale_since ? ` The copy is stale since ${origin.stale_since}.` : '';
    cautions.push(`${id} is copied from the peer ${origin.peer}, and not published in this registry.${stale}`);
  }
  if (cross_origin) cautions.push('Its endpoint is on another origin than that peer.');
  if (status === 'down' || status === 'blocked') {
    cautions.push(
      `The ${origin ? 'peer' : 'registry'} sees its server as ${status}${status_reason ? ` (${status_reason})` : ''}.`,
    );
  }
  if (deprecated) cautions.push(`${id} is ${deprecationText(deprecated)}`);
  return cautions;
}

export function deprecationText({ reason, replacement, date }: NonNullable<CapabilityDetail['deprecated']>): string {
  const advice = [reason, replacement && `Use ${replacement}.`].filter(Boolean).join(' ');
  return `deprecated${date ? ` as of ${date}` : ''}${advice ? `: ${advice}` : '.'}`;
}

/** Whether the registry answered that an entry is missing, hidden, or has no files. */
export function isAbsence(error: unknown): error is ProblemError {
  return error instanceof ProblemError && error.status === 404 && error.code !== 'unexpected_reply';
}
