import { httpUrl } from '../addresses.js';
import { ConnectError, quoted } from './connect-error.js';

/** What `connect` reads of a search result, a capability, or a server of a document. */
export interface Connectable {
  id?: string;
  kind?: string;
  org_id?: string;
  server?: string;
  endpoint?: string;
  primary_endpoint?: string;
  auth_required?: string[];
  scopes?: string[];
}

export function endpointOf({ id, kind, server, endpoint }: Connectable): URL {
  const subject = id === undefined ? 'This server' : quoted(id);
  // The kind alone does not tell: a prompt may be a server's, or a file.
  if (kind !== undefined && kind !== 'server' && server === undefined) {
    const advice = 'Add "kind:tool" to a search to find only what can be called.';
    throw new ConnectError('not_callable', `${subject} is not an MCP server, nor offered by one. ${advice}`);
  }
  if (!endpoint) {
    throw new ConnectError('no_endpoint', `${subject} has no endpoint. Its team says how to run it, as over stdio.`);
  }
  const url = httpUrl(endpoint);
  if (url) return url;
  const scheme = /^(?!https?:)[a-z][a-z\d+.-]{0,20}:\/\//i.exec(endpoint)?.[0];
  const what = scheme ? `a ${scheme} endpoint` : 'an endpoint that is malformed or holds a password';
  throw new ConnectError('unsupported_endpoint', `${subject} has ${what}. An MCP client needs http:// or https://.`);
}
