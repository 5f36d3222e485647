import type { Spec } from './spec.js';

const MAX_SERVERS = 20;
const MAX_LENGTH = 2000;
const NO_HOST = 'http://relative.invalid';

export interface Servers {
  servers: string[];
  /** Only if no server is absolute. */
  base_path?: string;
}

/** `owners` are an operation and its path, whose servers take the place of the API's. */
export function serversOf(spec: Spec, ...owners: unknown[]): Servers {
  const key = spec.isSwagger ? 'schemes' : 'servers';
  const owner = owners.find((each) => spec.list(each, key).length > 0) ?? spec.root;
  const all = spec.isSwagger ? swaggerServers(spec, owner) : openApiServers(spec, owner);
  const written = all.filter((url) => url.length <= MAX_LENGTH && !/[{}]/.test(url));
  const servers = [...new Set(written.flatMap((url) => absolute(url) ?? []))];
  const relative = servers.length === 0 ? written.find((url) => /^\/(?![/\\])/.test(url)) : undefined;
  const base_path = relative && absolute(NO_HOST + relative)?.slice(NO_HOST.length);
  return base_path ? { servers, base_path } : { servers };
}

function openApiServers(spec: Spec, owner: unknown): string[] {
  const servers = spec.list(owner, 'servers').slice(0, MAX_SERVERS);
  return servers.map((server) =>
    shortText(spec, server, 'url').replaceAll(
      /\{([^{}]*)\}/g,
      (whole, name: string) => spec.text(server, 'variables', name, 'default')?.slice(0, MAX_LENGTH + 1) ?? whole,
    ),
  );
}

function swaggerServers(spec: Spec, owner: unknown): string[] {
  const host = shortText(spec, spec.root, 'host');
  const path = shortText(spec, spec.root, 'basePath').replace(/^\/?/, '/');
  if (!host) return [path];
  const schemes = spec.texts(owner, 'schemes', 4);
  // Calls go to the first, and credentials need HTTPS.
  const usable = schemes.length === 0 ? ['https'] : ['https', 'http'].filter((scheme) => schemes.includes(scheme));
  return usable.map((scheme) => `${scheme}://${host}${path}`);
}

function shortText(spec: Spec, value: unknown, key: string): string {
  return (spec.text(value, key) ?? '').slice(0, MAX_LENGTH + 1).trim();
}

/** Without credentials, a query or a slash at the end. */
function absolute(text: string): string | undefined {
  const url = /^https?:\/\/[^/\\]/i.test(text) ? URL.parse(text) : null;
  if (!url) return undefined;
  return url.origin + url.pathname.replace(/\/$/, '');
}
