import type { GrantedRights, Whoami } from '#client/schemas';
import type { Caller } from '#manifest';

/** Something that a caller proved, with the rights that follow from it. */
export interface Credential {
  type: Whoami['credentials'][number]['type'];
  id: string;
  /** In milliseconds since the epoch. */
  expiresAt: number;
  rights: GrantedRights[];
  /** The thumbprint of the certificate that must come with it (RFC 8705). */
  boundTo?: string;
  /** Set for a CI job's token that no rule names. Anyone on GitHub can get one, so it proves nothing. */
  isUnknownWorkload?: boolean;
}

/** A caller, with where its rights came from. */
export interface Identity extends Caller {
  /** The token first, if there is one. */
  readonly credentials: readonly Credential[];
}

export function identityOf(...credentials: [Credential, ...Credential[]]): Identity {
  const rights = credentials.flatMap((credential) => credential.rights);
  const proofs = credentials.filter((credential) => !credential.isUnknownWorkload);
  return {
    id: (proofs[0] ?? credentials[0]).id,
    scopes: [...new Set(rights.flatMap(({ scopes }) => scopes))],
    groups: [...new Set(rights.flatMap(({ groups }) => groups))],
    hasCertificateAndToken: proofs.length > 1,
    credentials,
  };
}

/** A caller's credentials. An anonymous caller has none. */
export function credentialsOf(caller: Caller): readonly Credential[] {
  return (caller as Partial<Identity>).credentials ?? [];
}

/** Escapes control characters, because an id comes from outside and goes into logs, terminals and Postgres. */
export function printableId(text: string): string {
  return text.toWellFormed().replaceAll(/[\p{Cc}%]/gu, encodeURIComponent);
}
