import { SIGNATURE_HEADER, SignatureError, verifyDocument } from '#formats';
import { decodeText } from '#manifest';
import type { PeerSource } from '../model.js';
import { PeerError, redactUrl } from '../peer-error.js';
import type { Fetched, Validators } from '../requests.js';
import type { Run } from '../run.js';

type Verify = NonNullable<PeerSource['verify']>;

export interface SignedRequest {
  url: string;
  /** Set for a domain that a Frontdesk's index lists. */
  orgId?: string;
  validators?: Validators;
  /** The bytes that a 304 stands for, in base64. */
  body?: string;
}

/**
 * Fetches a document and checks its signature. It checks after a 304 too, since the keys may have changed or the
 * signature aged.
 */
export async function fetchSigned(
  run: Run,
  verify: Verify,
  wanted: SignedRequest,
): Promise<Fetched & { signedAt: Date }> {
  // A signature for a registry's host is valid only for a named domain. The settings or a path under `/domains` name
  // it.
  const inPath = /\/domains\/([^/]+)\/\.well-known\//.exec(new URL(wanted.url).pathname)?.[1];
  const orgId = wanted.orgId ?? run.source.orgId ?? inPath;
  const attempt = async (validators?: Validators): Promise<Fetched & { signedAt: Date }> => {
    const fetched = await run.requests.fetch(wanted.url, validators);
    const body = fetched.status === 304 ? Buffer.from(wanted.body ?? '', 'base64') : fetched.body;
    const signature = fetched.headers[SIGNATURE_HEADER] ?? (await sidecarOf(run, wanted.url));
    const { keys, maxAgeSeconds, host = new URL(run.url).host } = verify;
    try {
      const claims = await verifyDocument({
        body,
        signature,
        keys,
        host,
        orgId,
        now: run.now,
        maxAgeSeconds,
      });
      return { ...fetched, body, signedAt: claims.signedAt };
    } catch (cause) {
      if (!(cause instanceof SignatureError)) throw cause;
      throw new PeerError(cause.code, `${redactUrl(wanted.url)}: ${cause.message}`, { cause });
    }
  };
  try {
    return await attempt(wanted.validators);
  } catch (thrown) {
    // Try once more: during a publish, the document and its signature can be of different revisions.
    if (!(thrown instanceof PeerError) || thrown.code !== 'signature_invalid') throw thrown;
    return attempt();
  }
}

async function sidecarOf({ requests }: Run, documentUrl: string): Promise<string> {
  const url = new URL(documentUrl);
  url.pathname += '.jws';
  const fetched = await requests.attempt(() => requests.fetch(url.href));
  if (!(fetched instanceof PeerError)) return decodeText(fetched.body).trim();
  if (fetched.code === 'peer_unreachable') throw fetched;
  throw new PeerError('signature_missing', `${redactUrl(documentUrl)} is not signed: ${fetched.message}`);
}
