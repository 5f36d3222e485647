import type { IncomingMessage } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { agentCapabilities, type Claims, SIGNATURE_HEADER, signDocument, WANT_SIGNATURE_HEADER } from '#formats';
import { ANONYMOUS, type Caller } from '#manifest';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { type PreparedDocument, prepareDocument, withHeader } from '../../platform/http/prepared-document.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { Catalog } from '../../state/catalog/catalog.js';
import { KeyRing } from '../signing/key-ring.js';
import type { DocumentPath } from './document-path.js';
import { Documents } from './documents.js';
import { noDomainAt, refusalOfDocument } from './refusals.js';
import { ALL_DOMAINS, Renderer } from './renderer.js';

/** Proxies refuse replies whose headers pass 4 KiB. A longer signature is served only at its own path. */
const MAX_HEADER_LENGTH = 2500;
const DOCUMENT: DocumentPath = { format: agentCapabilities, variant: '', hasMoved: false };

/** The claims and the latest signature of one audience's document. */
interface Signable {
  /** Absent for a peer's domain, which this registry cannot vouch for. */
  claims?: Omit<Claims, 'iat'>;
  last?: { stamp: string; signature: Promise<string> };
}

export function wantsSignature({ headers }: IncomingMessage, { format }: DocumentPath): boolean {
  return format === agentCapabilities && headers[WANT_SIGNATURE_HEADER] === '1';
}

/** Signs each audience's `agent-capabilities.json` on first use, and again when the hour or the key changes. */
@Injectable()
export class Signatures {
  private readonly signables = new LRUCache<string, Signable>({ max: 20_000 });
  private readonly registry: string;

  constructor(
    private readonly catalog: Catalog,
    private readonly documents: Documents,
    private readonly renderer: Renderer,
    private readonly ring: KeyRing,
    @Inject(SETTINGS) settings: Settings,
  ) {
    this.registry = new URL(settings.publicUrl).hostname;
  }

  /** The document, with its signature in a header if it has one. */
  async signedDocument(request: IncomingMessage, caller: Caller, path: DocumentPath): Promise<PreparedDocument> {
    await this.ring.ready();
    const subject = this.subjectOf(request, caller, path.orgId);
    // Both calls take their view before their first `await`, so no publish can come between them.
    const [signature, document] = await Promise.all([
      this.sign(caller, subject),
      this.documents.get(request, caller, path),
    ]);
    const fits = signature !== undefined && signature.length <= MAX_HEADER_LENGTH;
    return fits ? withHeader(document, SIGNATURE_HEADER, signature) : document;
  }

  async signature(request: IncomingMessage, caller: Caller, orgId?: string): Promise<PreparedDocument> {
    await this.ring.ready();
    const subject = this.subjectOf(request, caller, orgId);
    if (!this.signable(caller, subject).claims) throw notSigned();
    const signature = await this.sign(caller, subject);
    if (!signature) throw noKey();
    return this.prepare(caller, signature, 'application/jose');
  }

  async keys(request: IncomingMessage, caller: Caller, orgId?: string): Promise<PreparedDocument> {
    await this.ring.ready();
    const subject = this.subjectOf(request, caller, orgId);
    if (subject !== ALL_DOMAINS && !this.signable(caller, subject).claims) throw notSigned();
    const published = this.ring.publicKeys();
    if (published.keys.length === 0) throw noKey();
    return this.prepare(caller, JSON.stringify(published), 'application/jwk-set+json');
  }

  private subjectOf(request: IncomingMessage, caller: Caller, orgId: string | undefined): string {
    const subject = this.documents.subjectOf(request, { orgId });
    const isOwnHost = orgId === undefined && subject === ALL_DOMAINS;
    if (!subject || !(isOwnHost || this.catalog.viewKey(caller, subject))) throw noDomainAt(orgId);
    return subject;
  }

  private sign(caller: Caller, subject: string): Promise<string> | undefined {
    const signable = this.signable(caller, subject);
    const { claims } = signable;
    const signer = this.ring.signer();
    if (!claims || !signer) return undefined;

    const { key, iat } = signer;
    const stamp = `${key.publicKey.kid} ${iat}`;
    if (signable.last?.stamp !== stamp) {
      const rendered = this.renderer.render(caller, subject, DOCUMENT);
      const signature = rendered.then((document) => signDocument(document!.body, { ...claims, iat }, key));
      signable.last = { stamp, signature };
    }
    return signable.last.signature;
  }

  /** Refuses the callers who are refused the document itself, with the same error. */
  private signable(caller: Caller, orgId: string): Signable {
    if (orgId === ALL_DOMAINS) return {};
    const key = `${this.catalog.viewKey(caller, orgId)} ${caller === ANONYMOUS ? 'shared' : 'own'}`;
    const known = this.signables.get(key);
    if (known) return known;

    const view = this.catalog.view(caller, orgId);
    if (!view) throw refusalOfDocument(this.catalog, caller, orgId);
    const { org_id, hosts, revision } = view;
    const signable = view.origin ? {} : { claims: { org_id, hosts, registry: this.registry, revision } };
    this.signables.set(key, signable);
    return signable;
  }

  private prepare(caller: Caller, body: string, mediaType: string): Promise<PreparedDocument> {
    const delivery = { encoding: 'identity', anonymous: caller === ANONYMOUS, vary: this.documents.vary } as const;
    return prepareDocument({ body, headers: { 'content-type': mediaType } }, delivery);
  }
}

function notSigned(): FrontdeskError {
  return new FrontdeskError('not_found', 'Only the documents of domains that are published here are signed.');
}

function noKey(): FrontdeskError {
  return new FrontdeskError('database_unavailable', 'This replica has no signing key until it reaches the database.', {
    retryAfterSeconds: 5,
  });
}
