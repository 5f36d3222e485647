import type { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import type { TLSSocket } from 'node:tls';
import { isLoopback, UnreachableError } from '#client';
import { connect } from '#outbound/http/connect';
import { ProxyError } from '#outbound/http/proxy-error';
import { shortTime } from '../../shared/terminal/layout.js';
import type { Answer } from './answer.js';
import { codeOf } from './network.js';
import { failed, ok, skipped, type CheckResult, warning } from './report.js';
import { DOCUMENT, type Site } from './site.js';

const SOON_MS = 14 * 86_400_000;
const UNKNOWN_CA = /SELF_SIGNED|UNABLE_TO_(?:VERIFY_LEAF|GET_ISSUER)/;
const REFUSED_CLIENT = /alert (?:certificate \w+|bad certificate|unknown ca|handshake failure)/;
const RENEW = 'Renew it. With cert-manager, "kubectl describe certificate" says what holds the renewal up.';

/** The server's certificate, or why a handshake with no client certificate failed. */
type ServerCertificate = X509Certificate | Error | undefined;

/** The first request for the document. An error here is not the fault of TLS. */
export interface FirstRequest {
  site: Site;
  outcome: Answer | Error;
}

/** It takes a whole request, since in TLS 1.3 a server refuses a client only after the handshake. */
export async function checkTls(site: Site): Promise<CheckResult<FirstRequest>> {
  const isSecure = site.url.protocol === 'https:';
  const [outcome, shown] = await Promise.all([site.attempt(DOCUMENT), isSecure ? certificateOf(site) : undefined]);
  const certificate = shown instanceof Error ? undefined : shown;
  const value = { site, outcome };
  if (!isSecure) {
    const checkResult = isLoopback(site.url.hostname)
      ? skipped('It is plain HTTP, on this machine.')
      : warning('It is plain HTTP, so tokens travel unencrypted.', 'Serve the host over https, where agents ask.');
    return { ...checkResult, value };
  }
  if (outcome instanceof UnreachableError) {
    const fault = faultIn(outcome, site, shown);
    if (fault) return fault;
  } else if (!(outcome instanceof Error) && outcome.status === 400) {
    // nginx completes the handshake without a client certificate, and then refuses the request with a 400.
    if (/SSL certificate/.test(outcome.body.toString('latin1'))) return clientRefused(site);
  }
  return { ...(certificate ? checkExpiry(certificate) : ok('The certificate is trusted.')), value };
}

function faultIn(error: UnreachableError, site: Site, shown: ServerCertificate): CheckResult | undefined {
  const certificate = shown instanceof Error ? undefined : shown;
  if (error.cause instanceof ProxyError)
    return failed(error.message, "Run this again. If it stays, read the proxy's log.");
  const code = codeOf(error.cause);
  if (code === 'CERT_HAS_EXPIRED') {
    const isLeaf = certificate && Date.parse(certificate.validTo) < Date.now();
    const seen = isLeaf
      ? `The certificate expired at ${timeOf(certificate.validTo)}.`
      : 'A certificate in the chain has expired.';
    return failed(seen, RENEW);
  }
  if (code === 'CERT_NOT_YET_VALID') {
    return failed('The certificate is not valid yet.', "Correct this machine's clock, or the issuer's.");
  }
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') {
    const names = certificate?.subjectAltName?.replaceAll(/DNS:|IP Address:/g, '') ?? 'no host name';
    return failed(
      `The certificate is not for ${site.name}, but for ${names}.`,
      `Serve one that names ${site.name}: ingress.teamTls or ingress.tlsSecret in the chart, or the Gateway's listener.`,
    );
  }
  if (UNKNOWN_CA.test(code)) {
    const issuer = certificate?.issuer?.replaceAll('\n', ', ') ?? 'an issuer';
    const ours = site.access.route?.via ? 'your CA, or that of a proxy that inspects TLS' : 'your CA';
    return failed(
      `The certificate is from ${issuer}, which this machine does not trust.`,
      `If that is ${ours}, name its root in FRONTDESK_CA_FILE. Otherwise serve the host's own certificate, with its intermediates.`,
    );
  }
  if (/wrong version number|packet length too long/.test(error.message)) {
    return failed(`Port ${site.port} does not speak TLS.`, `Turn TLS on there, or check http://${site.url.host}.`);
  }
  // Some servers hang up on a client's certificate without an alert.
  const speaksTls = shown instanceof Error ? REFUSED_CLIENT.test(shown.message) : certificate;
  const hungUp = speaksTls && site.network.tls?.cert && (code === 'ECONNRESET' || code === 'EPIPE');
  if (hungUp || REFUSED_CLIENT.test(error.message)) return clientRefused(site);
  if (certificate && !/CERT|SSL|TLS|INVALID_(?:CA|PURPOSE)/.test(code)) return undefined;
  return failed(error.message, `Give the ingress a TLS listener and a server certificate for ${site.name}.`);
}

function clientRefused({ network }: Site): CheckResult {
  return network.tls?.cert
    ? failed(
        'The server ended the connection when shown the certificate in FRONTDESK_CERT_FILE.',
        'Use a client certificate that has not expired, from a CA that the server trusts (tls.clientCa in the chart).',
      )
    : failed(
        'The server refuses the handshake as one does that demands a client certificate.',
        'Set FRONTDESK_CERT_FILE and FRONTDESK_KEY_FILE. To admit callers without one, make client authentication optional.',
      );
}

function checkExpiry({ validFrom, validTo }: X509Certificate): CheckResult {
  const end = Date.parse(validTo);
  // Warn in the last quarter of its life, since a short-lived certificate always expires soon and issuers renew with a
  // third left.
  const isLate = end - Date.now() < Math.min(SOON_MS, (end - Date.parse(validFrom)) / 4);
  return isLate
    ? warning(`The certificate expires soon, at ${timeOf(validTo)}.`, RENEW)
    : ok(`The certificate is trusted, and lasts until ${timeOf(validTo)}.`);
}

/** Unverified, so that a bad one can be described. Nothing is sent over this connection. */
async function certificateOf({ url, access, network }: Site): Promise<ServerCertificate> {
  const signal = AbortSignal.timeout(network.timeoutMs);
  let socket: TLSSocket | undefined;
  try {
    socket = (await connect(access.route ?? { url }, { rejectUnauthorized: false }, signal)) as TLSSocket;
    await once(socket, 'secureConnect', { signal });
    return socket.getPeerX509Certificate();
  } catch (error) {
    return error as Error;
  } finally {
    socket?.on('error', () => {}).destroy();
  }
}

function timeOf(date: string): string {
  return shortTime(new Date(date).toISOString());
}
