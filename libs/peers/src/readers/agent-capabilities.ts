import { parseDocument } from '../json.js';
import type { PeerDomain } from '../model.js';
import { invalid, PeerError, shown } from '../peer-error.js';
import type { Validators } from '../requests.js';
import type { Reading, Run } from '../run.js';
import { toDomain } from './capabilities-document.js';
import { fetchSigned } from './signed.js';

/** What a verified domain keeps in its `state`. */
export interface Proof {
  /** In base64, to check a signature against after a 304. */
  body: string;
  signedAt: number;
  revision?: number;
}

export interface DomainReading {
  domain: PeerDomain;
  validators: Validators;
  warnings: string[];
}

interface Request {
  url: string;
  orgId?: string;
  held?: DomainReading;
  /** The last copy of it, even one read under other settings. */
  last?: PeerDomain;
}

export async function readAgentCapabilities(run: Run<Validators>): Promise<Reading<Validators>> {
  const { url, held: copy, previous } = run;
  const held = copy?.domains[0] && { domain: copy.domains[0], validators: copy.state, warnings: copy.warnings };
  const last = previous?.domains.find((domain) => domain.url === url);
  const { domain, validators, warnings } = await readDomain(run, { url, held, last });
  return { domains: [domain], state: validators, warnings };
}

/** Reads one agent-capabilities.json, conditionally, and verified if the source asks for that. */
export async function readDomain(run: Run, { url, orgId, held, last }: Request): Promise<DomainReading> {
  const { source, requests } = run;
  const wanted = { url, orgId, validators: held?.validators, body: proofOf(held?.domain)?.body };
  const signed = source.verify && (await fetchSigned(run, source.verify, wanted));
  const fetched = signed ?? (await requests.fetch(url, held?.validators));
  const { validators } = fetched;
  if (validators.digest === held?.validators.digest) return { ...held, validators };

  const json = parseDocument(fetched);
  if (orgId !== undefined && json['origin'] != null) throw invalid(url, "is a copy of another peer's domain");
  const { warnings, ...domain } = await toDomain(source, json, url, fetched.url);
  if (!signed) return { domain, validators, warnings };

  const proof: Proof = {
    body: Buffer.from(signed.body).toString('base64'),
    signedAt: signed.signedAt.getTime(),
    revision: typeof json['revision'] === 'number' ? json['revision'] : undefined,
  };
  if (isOlder(proof, proofOf(last))) {
    throw new PeerError('too_old', `${shown(url)} is older than the signed copy that is already held.`);
  }
  return { domain: { ...domain, state: { proof } }, validators, warnings };
}

function proofOf(domain: PeerDomain | undefined): Proof | undefined {
  return (domain?.state as { proof?: Proof } | null | undefined)?.proof;
}

/** Two revisions can be signed within one tick of the signer's clock. */
function isOlder(proof: Proof, held: Proof | undefined): boolean {
  if (!held || proof.body === held.body) return false;
  return proof.signedAt === held.signedAt
    ? (proof.revision ?? 0) < (held.revision ?? 0)
    : proof.signedAt < held.signedAt;
}
