import { createHash } from 'node:crypto';
import { decodeJwt } from 'jose/jwt/decode';
import { type Capability, hasScope } from '#manifest';
import type { Binding, Identity } from '#outbound';
import { credentialsOf } from '../../platform/callers/credential.js';
import type { Requester } from './requester.js';

/** The credentials with which a server is called for one caller. */
export interface CallCredentials {
  identity?: Identity;
  /** A cache key that is equal only if the server cannot tell two calls apart. It holds no secret. */
  key: string;
}

/** A caller's OAuth access token. It goes to a token endpoint of its issuer, and nowhere else. */
export interface SubjectToken {
  issuer: string;
  token: string;
  digest: string;
}

export function subjectTokenOf({ caller, request }: Requester): SubjectToken | undefined {
  const token = request.headers.authorization?.split(/ +/)[1];
  if (!token || credentialsOf(caller)[0]?.type !== 'oauth') return undefined;
  // The token was verified when the request was authenticated.
  return { issuer: decodeJwt(token).iss ?? '', token, digest: createHash('sha256').update(token).digest('base64') };
}

/** Calls on the caller's behalf if possible, else with the registry's own credential, else anonymously. */
export function credentialsFor(
  server: Capability,
  binding: Binding | undefined,
  { caller, subject }: Pick<Requester, 'caller'> & { subject?: SubjectToken },
): CallCredentials | { refusal: string } {
  const scopes = scopesToBorrow(server, binding);
  // The registry's credential is lent only against scopes. With none to require, anyone could use it.
  const mayBorrow = scopes.length > 0 && scopes.every((scope) => hasScope(caller, scope));
  if (subject && binding?.onBehalfOf && subject.issuer === binding.credential.exchange?.issuer)
    return { identity: binding.onBehalfOf(subject.token, mayBorrow), key: `caller ${subject.digest} ${mayBorrow}` };
  if (mayBorrow && binding?.own) return { identity: binding.own, key: 'registry' };

  if (!server.auth_required?.length && !server.scopes?.length) return { key: 'anonymous' };
  if (!binding?.own) return { refusal: 'credentials_needed' };
  return { refusal: scopes.length > 0 ? 'missing_scope' : 'no_scopes_declared' };
}

/**
 * The scopes that a caller needs to use the registry's credential: the server's, and those that the operator requires.
 */
function scopesToBorrow({ scopes = [] }: Capability, binding: Binding | undefined): string[] {
  const { caller_scopes, oauth } = binding?.credential ?? {};
  return [...scopes, ...(caller_scopes ?? oauth?.scope?.match(/\S+/g) ?? [])];
}
