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

type Warn = (message: string) => void;

/**
 * Undefined if no proxy is to be used. Other programs read these variables too, so a value that is of no use here is
 * left out with a warning. It names the variable and never its value, which may hold a password.
 */
export function readProxySettings(env: Environment, warn: Warn = () => {}): ProxySettings | undefined {
  const [httpName, httpsName, noProxy] = ['HTTP_PROXY', 'HTTPS_PROXY', 'NO_PROXY'].map((name) =>
    // The lower-case spelling wins, as it does in curl.
    [name.toLowerCase(), name].find((spelling) => env[spelling]?.trim()),
  );
  if (entriesOf(env, noProxy).includes('*')) return undefined;
  const [http, https] = [httpName, httpsName].map((name) => (name ? readAddress(env, name, warn) : undefined));
  if (!http && !https) return undefined;
  return {
    http,
    https,
    noProxy: readHosts(env, noProxy, warn),
    resolves: readHosts(env, 'FRONTDESK_PROXY_RESOLVES', warn),
  };
}

function readAddress(env: Environment, variable: string, warn: Warn): ProxyAddress | undefined {
  const text = env[variable]!.trim();
  const url = URL.parse(text.includes('://') ? text : `http://${text}`);
  const credentials = url && decoded(`${url.username}:${url.password}`);
  if (!url || !/^https?:$/.test(url.protocol) || url.pathname + url.search + url.hash !== '/' || !credentials) {
    const form = 'an http:// or https:// URL with no path, and with any /, ?, # or % in its password percent-encoded';
    warn(`${variable} is ignored: it must be ${form}.`);
    return undefined;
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

function readHosts(env: Environment, variable: string | undefined, warn: Warn): string[] {
  return entriesOf(env, variable).filter((entry, index) => {
    if (entry === NO_DEFAULT_EXCEPTIONS || isHostEntry(entry)) return true;
    const form = '*, a host name, an address or a CIDR, with or without a port';
    warn(`${variable} has an entry that is ignored: entry ${index + 1} must be ${form}.`);
    return false;
  });
}

function entriesOf(env: Environment, variable: string | undefined): string[] {
  return (variable && env[variable]?.match(/[^\s,;]+/g)) || [];
}
