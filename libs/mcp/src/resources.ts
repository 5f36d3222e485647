import {
  type ListResourcesResult,
  ProtocolError,
  ProtocolErrorCode,
  type ReadResourceResult,
  ResourceNotFoundError,
  type ResourceTemplateType,
} from '@modelcontextprotocol/server';
import { isOrgId } from '#manifest';
import { markAsData, toSafeJson } from './data-marking.js';
import { type Directory, unlessAbsent } from './directory.js';
import { clip } from './size.js';
import type { Answer } from './tools/definition.js';
import { getCapability } from './tools/get-capability.js';
import { DOMAIN_PAGE, getDomain } from './tools/get-domain.js';

const DOMAINS = 'frontdesk://domains/';
const CAPABILITIES = 'frontdesk://capabilities/';
const PAGE = 100;
const mimeType = 'application/json';

export const DOMAIN_TEMPLATE: ResourceTemplateType = {
  name: 'domain',
  title: "A team's domain",
  description: 'What one team offers. If there is a `next_cursor`, add `?cursor=` and its value for the next page.',
  uriTemplate: `${DOMAINS}{org_id}`,
  mimeType,
};

export const CAPABILITY_TEMPLATE: ResourceTemplateType = {
  name: 'capability',
  title: 'One capability',
  description: 'A tool, server, skill or other entry in full, by the id that search gave it.',
  uriTemplate: `${CAPABILITIES}{id}`,
  mimeType,
};

/** Lists one resource for each domain. Capabilities are too many to list, so they have only a template. */
export async function listResources(directory: Directory, cursor: string | undefined): Promise<ListResourcesResult> {
  if (cursor !== undefined && !isOrgId(cursor)) throw invalidCursor();
  const { domains, next_cursor } = await directory.listDomains({ cursor, limit: PAGE });
  const resources = domains.map(({ org_id, description }) => ({
    uri: DOMAINS + org_id,
    name: org_id,
    description: description && markAsData(org_id, clip(description, 200)),
    mimeType,
  }));
  return { resources, nextCursor: next_cursor };
}

export async function readResource(directory: Directory, uri: string): Promise<ReadResourceResult> {
  const answer = await unlessAbsent(lookUp(directory, uri));
  if (!answer) throw new ResourceNotFoundError(uri);
  return { contents: [{ uri, mimeType, text: toSafeJson(answer.structured) }] };
}

export function invalidCursor(): ProtocolError {
  return new ProtocolError(ProtocolErrorCode.InvalidParams, 'The cursor must be the `nextCursor` of the page before.');
}

async function lookUp(directory: Directory, uri: string): Promise<Answer<object> | undefined> {
  if (uri.startsWith(CAPABILITIES)) {
    const id = decoded(uri.slice(CAPABILITIES.length));
    return id ? getCapability(directory, { id }) : undefined;
  }
  const [, org_id = '', cursor] = /^frontdesk:\/\/domains\/([^?]+)(?:\?cursor=(\d{1,7}))?$/.exec(uri) ?? [];
  return isOrgId(org_id) ? getDomain(directory, { org_id, cursor, limit: DOMAIN_PAGE }) : undefined;
}

function decoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}
