import type { Server, ServerView } from '#manifest';
import { adaptName, derivedVersion } from '../names.js';
import { oneLine, shortened } from '../text.js';

const MAX_TEXT_LENGTH = 100;
const MAX_MESSAGE_LENGTH = 500;
const MAX_NAME_LENGTH = 100;
const MAX_VERSION_LENGTH = 255;
/** No range, no `latest`, and nothing that a URL would resolve away. */
const PLAIN_VERSION = /^(?!latest$)(?!.*\.[xX](?:\.|$))[A-Za-z0-9][\w.+-]*$/;

export interface Remote {
  type: 'streamable-http' | 'sse';
  url: string;
}

/** What a Server Card and the MCP Registry's `server.json` have in common. */
export interface ServerJson {
  name: string;
  title?: string;
  description: string;
  version: string;
  remotes: Remote[];
}

type Declared = Server & Pick<ServerView, 'primary_endpoint'>;

/** It reads only what the team declared, so no probe changes it. */
export function serverJsonOf(orgId: string, server: Declared): ServerJson {
  const described = {
    name: qualifiedName(orgId, server.name),
    title: shortened(server.title ?? '', MAX_TEXT_LENGTH) || undefined,
    description: shortened(oneLine(server.description ?? '') || `An MCP server of ${orgId}`, MAX_TEXT_LENGTH),
  };
  const remotes = httpEndpointsOf(server).map((url): Remote => ({ type: server.transport ?? 'streamable-http', url }));
  const version = server.version
    ? adaptName(server.version, PLAIN_VERSION, MAX_VERSION_LENGTH)
    : derivedVersion([described, remotes, server.auth_required, server.scopes]);
  return { ...described, version, remotes };
}

/** Without the replacement, which may name an entry that the reader cannot see. */
export function statusMessageOf({ deprecated }: Server): string | undefined {
  return shortened(deprecated?.reason ?? '', MAX_MESSAGE_LENGTH) || undefined;
}

/** The primary first. These formats have no transport for any other scheme. */
export function httpEndpointsOf({ primary_endpoint, endpoint, fallback_endpoints = [] }: Declared): string[] {
  const declared = new Set([primary_endpoint ?? endpoint ?? '', ...fallback_endpoints]);
  return [...declared]
    .filter((url) => /^https?:\/\/\S/i.test(url))
    .map((url) => url.replace(/^https?/i, (scheme) => scheme.toLowerCase()).replaceAll(/\s/g, encodeURIComponent));
}

/** From the org id and not from a host, since hosts come, go and move between teams. */
export function qualifiedName(orgId: string, name: string): string {
  return `${namespaceOf(orgId)}/${adaptName(name, /^[\w.-]+$/, MAX_NAME_LENGTH)}`;
}

export function namespaceOf(orgId: string): string {
  // Without dots, because VS Code shows the namespace's last label as the publisher.
  return `internal.frontdesk.${adaptName(orgId, /^[a-z0-9-]+$/)}`;
}
