import { parseDocument } from '../json.js';
import type { PeerDomain } from '../model.js';
import { invalid, PeerError, redactUrl } from '../peer-error.js';
import type { Validators } from '../requests.js';
import type { ReadResult, Run } from '../run.js';
import { toDomain } from './capabilities-document.js';
import { fetchSigned } from './signed.js';

/** What a verified domain keeps in its `state`. */
export interface SignedCopy {
  /** The document in base64, to check a signature against after a 304. */
  body: string;
  signedAt: number;
  revision?: number;
}

export interface DomainResult {
  domain: PeerDomain;
  validators: Validators;
  warnings: string[];
}

interface Request {
  url: string;
  orgId?: string;
  cached?: DomainResult;
  /** The domain's last copy, even one read under other settings. */
  last?: PeerDomain;
}

export async function readAgentCapabilities(run: Run<Validators>): Promise<ReadResult<Validators>> {
  const { url, cached: copy, previous } = run;
  const cached = copy?.domains[0] && { domain: copy.domains[0], validators: copy.state, warnings: copy.warnings };
  const last = previous?.domains.find((domain) => domain.url === url);
  const { domain, validators, warnings } = await readDomain(run, { url, cached, last });
  return { domains: [domain], state: validators, warnings };
}

/** Reads one agent-capabilities.json, conditionally, and verified if the source asks for that. */
export async function readDomain(run: Run, { url, orgId, cached, last }: Request): Promise<DomainResult> {
  const { source, requests } = run;
  const wanted = { url, orgId, validators: cached?.validators, body: signedCopyOf(cached?.domain)?.body };
  const signed = source.verify && (await fetchSigned(run, source.verify, wanted));
  const fetched = signed ?? (await requests.fetch(url, cached?.validators));
  const { validators } = fetched;
  if (validators.digest === cached?.validators.digest) return { ...cached, validators };

  const json = parseDocument(fetched);
  if (orgId !== undefined && json['origin'] != null) throw invalid(url, "is a copy of another peer's domain");
  const { warnings, ...domain } = await toDomain(source, json, url, fetched.url);
  if (!signed) return { domain, validators, warnings };

  const proof: SignedCopy = {
    body: Buffer.from(signed.body).toString('base64'),
    signedAt: signed.signedAt.getTime(),
    revision: typeof json['revision'] === 'number' ? json['revision'] : undefined,
  };
  if (isOlder(proof, signedCopyOf(last))) {
    throw new PeerError('too_old', `${redactUrl(url)} is older than the signed copy that is already held.`);
  }
  return { domain: { ...domain, state: { proof } }, validators, warnings };
}

function signedCopyOf(domain: PeerDomain | undefined): SignedCopy | undefined {
  return (domain?.state as { proof?: SignedCopy } | null | undefined)?.proof;
}

/** Compares revisions on a tie, since two can be signed within one tick of the signer's clock. */
function isOlder(proof: SignedCopy, cached: SignedCopy | undefined): boolean {
  if (!cached || proof.body === cached.body) return false;
  return proof.signedAt === cached.signedAt
    ? (proof.revision ?? 0) < (cached.revision ?? 0)
    : proof.signedAt < cached.signedAt;
}
