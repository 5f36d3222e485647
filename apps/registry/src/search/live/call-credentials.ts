import { createHash } from 'node:crypto';
import { decodeJwt } from 'jose/jwt/decode';
import { type Capability, hasScope } from '#manifest';
import type { Binding, Identity } from '#outbound';
import { credentialsOf } from '../../platform/callers/credential.js';
import type { Requester } from './requester.js';

/** How a server is reached for one caller. */
export interface CallCredentials {
  identity?: Identity;
  /** Equal only where the server cannot tell two calls apart. It holds no secret. */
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
  // It was verified when the caller was made from it.
  return { issuer: decodeJwt(token).iss ?? '', token, digest: createHash('sha256').update(token).digest('base64') };
}

/** In the caller's own name if that can be done, or else in the registry's, or else in no one's. */
export function credentialsFor(
  server: Capability,
  binding: Binding | undefined,
  { caller, subject }: Pick<Requester, 'caller'> & { subject?: SubjectToken },
): CallCredentials | { refusal: string } {
  const scopes = scopesToBorrow(server, binding);
  // With no scope to hold, the registry's credential would be everyone's.
  const mayBorrow = scopes.length > 0 && scopes.every((scope) => hasScope(caller, scope));
  if (subject && binding?.onBehalfOf && subject.issuer === binding.credential.exchange?.issuer)
    return { identity: binding.onBehalfOf(subject.token, mayBorrow), key: `caller ${subject.digest} ${mayBorrow}` };
  if (mayBorrow && binding?.own) return { identity: binding.own, key: 'registry' };

  if (!server.auth_required?.length && !server.scopes?.length) return { key: 'anonymous' };
  if (!binding?.own) return { refusal: 'credentials_needed' };
  return { refusal: scopes.length > 0 ? 'missing_scope' : 'no_scopes_declared' };
}

/** A team can publish fewer scopes, so the operator's count too: by default, all that the registry's token is given. */
function scopesToBorrow({ scopes = [] }: Capability, binding: Binding | undefined): string[] {
  const { caller_scopes, oauth } = binding?.credential ?? {};
  return [...scopes, ...(caller_scopes ?? oauth?.scope?.match(/\S+/g) ?? [])];
}
