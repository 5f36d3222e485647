import { resolve } from 'node:path';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { createFetch } from '#outbound/http/fetch';
import type { ClientOptions } from '#outbound/http/http-client';
import { Proxies } from '#outbound/http/proxies';
import { type ProxySettings, readProxySettings } from '#outbound/http/proxy-settings';
import { type Io, setting } from './io.js';

/** What a request needs beside its address. */
export interface Network {
  proxy?: ProxySettings;
  /** For each request. */
  timeoutMs: number;
}

const warned = new WeakSet<Io>();

export function proxySettings(io: Io): ProxySettings | undefined {
  // A command may ask several times, and is warned once.
  const warn = warned.has(io) ? undefined : (message: string): unknown => io.stderr.write(`warning: ${message}\n`);
  warned.add(io);
  const settings = readProxySettings(io.env, warn);
  const caFile = setting(io.env, 'FRONTDESK_CA_FILE');
  return settings && { ...settings, caFile: caFile && resolve(io.cwd, caFile) };
}

/** For a server that the user named, with the CA and the client certificate that are meant for it. */
export function clientOptions(tls: SecureContextOptions | undefined): ClientOptions {
  return { tls: tls && (() => createSecureContext(tls)), mayTrustAnyCertificate: true };
}

/** Every `fetch` of the command line is one of these, so that it goes through the user's proxy. */
export function fetchVia(proxy: ProxySettings | undefined, tls?: SecureContextOptions): typeof fetch {
  return createFetch(new Proxies(proxy), clientOptions(tls));
}
