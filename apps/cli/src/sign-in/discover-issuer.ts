import { CliError } from '../shared/failure.js';
import { exchange, type Fields, fieldsOf, protectedUrl } from '../shared/login/http.js';
import type { Network } from '../shared/network.js';

/** The issuer's metadata, from where OpenID Connect or RFC 8414 puts it. */
export async function discoverIssuer(issuer: string, network: Network): Promise<Fields> {
  const { origin, pathname } = new URL(protectedUrl(issuer, 'address'));
  const path = pathname.replace(/\/$/, '');
  for (const location of [
    `${path}/.well-known/openid-configuration`,
    `/.well-known/oauth-authorization-server${path}`,
  ]) {
    const reply = await exchange(origin + location, network);
    const metadata = fieldsOf(reply);
    if (reply.status === 200 && metadata.issuer === issuer) return metadata;
  }
  throw new CliError('login_failed', `${issuer} serves no discovery document that names it as the issuer.`);
}
