import type { OperationDetail } from '#client';
import { CliError, UsageError } from '../../shared/failure.js';

/** Where an operation is called: at the server that the user chose, or at the spec's first. */
export function baseUrlOf({ id, servers, base_path = '' }: OperationDetail, chosen: string | undefined): string {
  if (chosen === undefined) {
    if (servers[0]) return servers[0];
    throw new CliError(
      'no_endpoint',
      `The spec names no absolute server for ${id}. Give its base URL as the server, as in --server URL.`,
    );
  }
  const url = /^https?:\/\/[^/\\]/i.test(chosen) ? URL.parse(chosen) : null;
  if (!url || url.username || url.password || url.search || url.hash) {
    throw new UsageError('The server must be an http:// or https:// URL with no credentials, query or fragment.');
  }
  if (url.pathname !== '/') return url.origin + url.pathname.replace(/\/$/, '');
  return servers.find((server) => new URL(server).origin === url.origin) ?? url.origin + base_path;
}
