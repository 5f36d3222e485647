import { z } from 'zod';
import { isUrl } from '#manifest';

const SENTINEL_PORT = 26_379;
const ADDRESS = /^(?:\[(?<ipv6>[\da-f:.]+)\]|(?<name>[\w.-]+))(?::(?<port>\d{1,5}))?$/i;

export interface Address {
  host: string;
  port: number;
}

export const redisVariables = {
  REDIS_URL: z
    .string()
    .regex(/^rediss?:\/\//, 'must be a redis:// or rediss:// URL')
    .refine((url) => isUrl(url), 'must be a URL, with any /, ? or # in its password percent-encoded')
    .optional()
    .describe('Redis, through which replicas share rate limits and live search answers'),
  REDIS_PASSWORD: z.string().optional().describe("The data nodes' password, unless the URL holds one"),
  REDIS_SENTINELS: z
    .string()
    .transform((list) => (list.match(/[^\s,]+/g) ?? []).map(toAddress))
    .refine(
      (addresses) => addresses.length > 0 && addresses.every(({ host, port }) => host && port > 0 && port < 65_536),
      'must be a comma-separated list of hosts and ports, such as sentinel-0:26379,[fd00::1]:26379',
    )
    .optional()
    .describe('Instead of the URL, comma-separated `host:port` of Sentinels'),
  REDIS_SENTINEL_MASTER: z.string().default('mymaster').describe("The Sentinels' name for the master"),
  REDIS_SENTINEL_PASSWORD: z.string().optional().describe("The Sentinels' password"),
  REDIS_SENTINEL_TLS: z
    .enum(['true', 'false'])
    .default('false')
    .describe('Whether Sentinels and data nodes use TLS. Name a private CA in `NODE_EXTRA_CA_CERTS`'),
};

export interface SentinelSettings {
  sentinels: Address[];
  master: string;
  sentinelPassword?: string;
  /** For the sentinels and the data nodes alike. */
  tls: boolean;
}

export type RedisSettings = ({ url: string } | SentinelSettings) & { password?: string };

type Values = z.infer<z.ZodObject<typeof redisVariables>>;

export function redisFaults(given: Record<string, string>): string[] {
  return given.REDIS_URL && given.REDIS_SENTINELS ? ['REDIS_SENTINELS: cannot be set together with REDIS_URL'] : [];
}

export function redisSettingsOf(values: Values): RedisSettings | undefined {
  const { REDIS_URL: url, REDIS_SENTINELS: sentinels, REDIS_PASSWORD: password } = values;
  if (url) return { url, password };
  if (!sentinels) return undefined;
  return {
    sentinels,
    master: values.REDIS_SENTINEL_MASTER,
    sentinelPassword: values.REDIS_SENTINEL_PASSWORD,
    tls: values.REDIS_SENTINEL_TLS === 'true',
    password,
  };
}

/** The host is empty if the text is no address. */
function toAddress(text: string): Address {
  const { ipv6, name, port } = ADDRESS.exec(text)?.groups ?? {};
  return { host: ipv6 ?? name ?? '', port: Number(port ?? SENTINEL_PORT) };
}
