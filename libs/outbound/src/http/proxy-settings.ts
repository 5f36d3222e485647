import { isHostEntry } from './host-list.js';

/** In `NO_PROXY`, it sends to the proxy even what is left out by default. The spelling is Chromium's. */
export const NO_DEFAULT_EXCEPTIONS = '<-loopback>';

export interface ProxyAddress {
  /** The variable that names it. Errors give this and not the address, since they are stored and shown. */
  variable: string;
  origin: string;
  /** The `Proxy-Authorization` header. */
  authorization?: string;
}

/** Plain JSON, so that it can be handed to another thread. */
export interface ProxySettings {
  http?: ProxyAddress;
  https?: ProxyAddress;
  /** The hosts that are dialled directly. */
  noProxy: string[];
  /** The hosts whose names the proxy may resolve, in place of being given a checked address. */
  resolves: string[];
  /** Authorities to trust for an https proxy, beside the default ones. */
  caFile?: string;
}

type Environment = Record<string, string | undefined>;

/** Undefined if no proxy is to be used. An error names the variable and never its value, which may hold a password. */
export function readProxySettings(env: Environment): ProxySettings | undefined {
  const [http, https, noProxy] = ['HTTP_PROXY', 'HTTPS_PROXY', 'NO_PROXY'].map((name) =>
    // The lower-case spelling wins, as it does in curl.
    [name.toLowerCase(), name].find((spelling) => env[spelling]?.trim()),
  );
  if (!(http ?? https) || entriesOf(env, noProxy).includes('*')) return undefined;
  return {
    http: http === undefined ? undefined : readAddress(env, http),
    https: https === undefined ? undefined : readAddress(env, https),
    noProxy: readHosts(env, noProxy),
    resolves: readHosts(env, 'FRONTDESK_PROXY_RESOLVES'),
  };
}

function readAddress(env: Environment, variable: string): ProxyAddress {
  const text = env[variable]!.trim();
  const url = URL.parse(text.includes('://') ? text : `http://${text}`);
  const credentials = url && decoded(`${url.username}:${url.password}`);
  if (!url || !/^https?:$/.test(url.protocol) || url.pathname + url.search + url.hash !== '/' || !credentials) {
    const form = 'an http:// or https:// URL with no path, and with any /, ?, # or % in its password percent-encoded';
    throw new Error(`${variable}: must be ${form}`);
  }
  const authorization = credentials === ':' ? undefined : `Basic ${Buffer.from(credentials).toString('base64')}`;
  return { variable, origin: url.origin, authorization };
}

function decoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

function readHosts(env: Environment, variable: string | undefined): string[] {
  const entries = entriesOf(env, variable);
  const bad = entries.findIndex((entry) => entry !== NO_DEFAULT_EXCEPTIONS && !isHostEntry(entry));
  if (bad === -1) return entries;
  throw new Error(`${variable}: entry ${bad + 1} must be *, a host name, an address or a CIDR, with or without a port`);
}

function entriesOf(env: Environment, variable: string | undefined): string[] {
  return (variable && env[variable]?.match(/[^\s,;]+/g)) || [];
}
