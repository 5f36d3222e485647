import { isObject } from '#manifest/values';
import { shareableEndpoint } from './endpoint.js';
import { type Fields, type ImportedServer, NO_URL, NOT_COPIED, singleLine } from './imported.js';

type ServerJson = Fields & { name: string };

/** Other tools have a `server.json` too. */
export function isServerJson(value: unknown): value is ServerJson {
  if (!isObject(value) || typeof value.name !== 'string') return false;
  const isNamespaced = /^[\w.-]+\/[\w.-]+$/.test(value.name);
  return isNamespaced || Array.isArray(value.remotes) || Array.isArray(value.packages);
}

/** The MCP Registry's description of one server. Its packages, headers and variables are not copied. */
export function importServerJson({ name, title, description, version, remotes }: ServerJson): ImportedServer {
  const listed = (Array.isArray(remotes) ? remotes : [])
    .filter(isObject)
    .flatMap(({ type, transport_type, url, headers }) => {
      if (typeof url !== 'string') return [];
      const hasHeaders = Array.isArray(headers) && headers.length > 0;
      return [{ ...shareableEndpoint(url), isSse: (type ?? transport_type) === 'sse', hasHeaders }];
    });
  const usable = listed.filter(({ endpoint }) => endpoint !== undefined);
  // One server has one transport, and SSE is the older.
  const isSse = usable.length > 0 && usable.every((remote) => remote.isSse);
  const [endpoint, ...fallbacks] = new Set(
    usable.flatMap((remote) => (remote.isSse === isSse ? remote.endpoint! : [])),
  );
  const remarks = listed.flatMap(({ remark, hasHeaders }) => [
    ...(remark ? [remark] : []),
    ...(hasHeaders ? [NOT_COPIED] : []),
  ]);
  return {
    // The namespace is the publisher's, which here is the domain.
    name: name.slice(name.lastIndexOf('/') + 1),
    endpoint,
    fallbacks,
    details: {
      transport: isSse ? 'sse' : undefined,
      title: lineOf(title),
      description: lineOf(description),
      version: lineOf(version),
    },
    remarks: listed.length > 0 ? [...new Set(remarks)] : [NO_URL],
  };
}

function lineOf(value: unknown): string | undefined {
  return typeof value === 'string' ? singleLine(value).trim() : undefined;
}
