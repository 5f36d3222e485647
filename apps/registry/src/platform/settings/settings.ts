import { resolve } from 'node:path';
import { z } from 'zod';
import { isUrl } from '#manifest';
import { isAllowEntry, type ProxySettings, readProxySettings } from '#outbound';
import { type Config, configWarnings, NO_CONFIG, readConfigFile } from './config-file.js';
import { type EmbeddingsSettings, embeddingsSettingsOf, embeddingsVariables } from './embeddings-settings.js';
import { proxyVariables } from './proxy-variables.js';
import { type RedisSettings, redisSettingsOf, redisFaults, redisVariables } from './redis-settings.js';
import { type TracingSettings, tracingSettingsOf, tracingVariables } from './tracing-settings.js';

export const SETTINGS = Symbol('settings');

export type Environment = Record<string, string | undefined>;

function wholeNumber(max: number, min = 0): z.ZodType<number, string> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.string().regex(/^\d+$/, error).transform(Number).pipe(z.number().min(min, error).max(max, error));
}

const postgresUrl = z.string().regex(/^postgres(ql)?:\/\//, 'must be a postgres:// URL');

export const environmentSchema = z.object({
  FRONTDESK_CONFIG: z.string().optional().describe('The path of the configuration file'),
  PORT: wholeNumber(65_535).default(8080).describe('Where to listen; 0 picks a free port'),
  FRONTDESK_HEALTH_PORT: wholeNumber(65_535)
    .optional()
    .describe('A plain HTTP port that health checks and metrics move to'),
  FRONTDESK_BIND: z
    .union([z.ipv4(), z.ipv6(), z.hostname()], 'must be an IP address or host name')
    .default('127.0.0.1')
    .describe('The address to listen on'),
  FRONTDESK_PUBLIC_URL: z
    .url({ protocol: /^https?$/, error: 'must be an http or https URL', abort: true })
    .refine((url) => !/[?#@]/.test(url), 'must have no query, fragment or credentials')
    .transform((url) => new URL(url).href.replace(/\/+$/, ''))
    .optional()
    .describe("The registry's address in links; by default where it listens"),
  DATABASE_URL: postgresUrl.optional().describe('Postgres. Without it, the embedded database runs'),
  DATABASE_DIRECT_URL: postgresUrl
    .optional()
    .describe('The same database without its pooler, for notifications and migrations'),
  FRONTDESK_WAIT_FOR_DATABASE: z
    .enum(['true', 'false'])
    .default('false')
    .describe('Whether a start with neither database nor snapshot waits rather than fails'),
  FRONTDESK_SNAPSHOT_MAX_AGE_SECONDS: wholeNumber(31_536_000)
    .default(86_400)
    .describe('How old a snapshot may be served; 0 keeps none'),
  FRONTDESK_SHUTDOWN_DELAY_SECONDS: wholeNumber(600).default(0).describe('How long to keep serving after SIGTERM'),
  ...redisVariables,
  ...tracingVariables,
  FRONTDESK_AUDIT_RETENTION_DAYS: wholeNumber(36_500)
    .default(0)
    .describe('How long audit events and ended tokens are kept; 0 is for ever'),
  FRONTDESK_REVISIONS_KEPT: wholeNumber(1_000_000_000)
    .default(0)
    .describe('How many revisions of each domain are kept; 0 is all'),
  FRONTDESK_DATA_DIR: z
    .string()
    .default('.frontdesk')
    .describe('The folder for the embedded database, or the snapshot'),
  FRONTDESK_ADMIN_TOKEN: z
    .string()
    .regex(/^[!-~]+$/, 'must be printable ASCII with no spaces')
    .optional()
    .describe('The first credential, a long random value. With the embedded database, one is made'),
  FRONTDESK_PROBE_SECONDS: wholeNumber(86_400)
    .default(30)
    .describe('The interval of probes and peer syncs; 0 turns both off'),
  FRONTDESK_PROBE_TIMEOUT_SECONDS: wholeNumber(300, 1)
    .optional()
    .describe("A probe's deadline; by default half the interval, from 2 to 10"),
  FRONTDESK_EGRESS_ALLOW: z
    .string()
    .transform((list): string[] => list.match(/[^\s,]+/g) ?? [])
    .refine(
      (entries) => entries.length > 0 && entries.every(isAllowEntry),
      'must be a comma-separated list of CIDRs, addresses and host patterns, such as 10.0.0.0/8,*.corp.example',
    )
    .optional()
    .describe('Comma-separated CIDRs and host patterns. If set, servers, webhooks and peers must match one'),
  ...proxyVariables,
  FRONTDESK_LIVE_DEADLINE_MS: wholeNumber(30_000, 50).default(2000).describe('How long a live search waits by default'),
  FRONTDESK_LIVE_MAX_SERVERS: wholeNumber(500, 1)
    .default(64)
    .describe('How many servers one live search asks, likeliest first'),
  FRONTDESK_LIVE_CONCURRENCY: wholeNumber(10_000, 1)
    .default(512)
    .describe('How many live search calls one replica has open'),
  FRONTDESK_LIVE_CACHE_SECONDS: wholeNumber(3600)
    .default(30)
    .describe("How long a server's answer is reused; 0 turns that off"),
  FRONTDESK_RATE_LIMIT: wholeNumber(1_000_000_000)
    .default(600)
    .describe('Requests per caller per minute; 0 turns the limit off'),
  ...embeddingsVariables,
  FRONTDESK_MCP_ORIGINS: z
    .string()
    .transform((list): string[] => list.toLowerCase().match(/[^\s,]+/g) ?? [])
    .refine(
      (origins) => origins.every((origin) => /^[a-z][\w+.-]*:\/\/[^/?#@*]+\/?$/.test(origin) && isUrl(origin)),
      'must be a comma-separated list of origins, such as https://chat.example.com',
    )
    .transform((origins) =>
      origins.map((origin) => new URL(origin)).map(({ protocol, host }) => `${protocol}//${host}`),
    )
    .default([])
    .describe('Comma-separated origins of other web pages that may use MCP'),
  FRONTDESK_MCP_LOGIN: z
    .enum(['optional', 'required'])
    .default('optional')
    .describe('Whether MCP clients must sign in'),
  FRONTDESK_LOG_LEVEL: z
    .enum(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'])
    .default('info')
    .describe('The least severe level to log'),
});

/** Every variable that is a setting. Any other is ignored. */
export const SETTING_NAMES: readonly string[] = Object.keys(environmentSchema.shape);

export interface KubernetesAccess {
  /** `KUBECONFIG`: one path or several. */
  kubeconfig?: string;
  inCluster: boolean;
  /** What the pod's own paths count from. */
  root?: string;
}

/** What the operator chose. */
export interface OperatorSettings {
  port: number;
  healthPort?: number;
  bind: string;
  publicUrl?: string;
  databaseUrl?: string;
  /** The same database without its pooler, for notifications and migrations. */
  directDatabaseUrl?: string;
  /** Whether a start with neither database nor snapshot waits rather than fails. */
  waitsForDatabase: boolean;
  /** How old a snapshot may be. 0 means that none is kept. */
  snapshotSeconds: number;
  shutdownDelaySeconds: number;
  redis?: RedisSettings;
  tracing?: TracingSettings;
  /** 0 means that everything is kept. */
  retention: { auditDays: number; revisionsKept: number };
  dataDir: string;
  adminToken?: string;
  /** 0 means that nothing is probed. */
  probeSeconds: number;
  probeTimeoutSeconds: number;
  /** If set, servers, webhooks and peers must match one. What the operator names in the settings need not. */
  egressAllow?: string[];
  outboundProxy?: ProxySettings;
  /** Only the demo sets it, through `StartOptions`. */
  onlyOrigins?: string[];
  /** Live search. `maxServers` bounds one search, and `concurrency` the calls of all searches together. */
  live: { deadlineMs: number; maxServers: number; concurrency: number; cacheSeconds: number };
  /** Requests per caller per minute. 0 means no limit. */
  rateLimit: number;
  embeddings: EmbeddingsSettings;
  /** Whose pages may use MCP, besides the registry's own. */
  mcpOrigins: string[];
  mcpRequiresLogin: boolean;
  logLevel: string;
  kubernetes: KubernetesAccess;
  config: Config;
  /** What is set but cannot have the effect that the operator expects. */
  warnings: string[];
}

/** What the operator set, completed by what is known only once the port is open and the database is up. */
export interface Settings extends OperatorSettings {
  publicUrl: string;
  databaseUrl: string;
}

export function readSettings(env: Environment): OperatorSettings {
  // Templates and compose files spell "not set" as an empty value, and secret files end in a line break.
  const given = Object.entries(env).flatMap(([name, value]) => (value?.trim() ? [[name, value.trim()]] : []));
  const result = environmentSchema.safeParse(Object.fromEntries(given));
  const configPath = env.FRONTDESK_CONFIG?.trim();
  const file = configPath ? readConfigFile(configPath) : { config: NO_CONFIG, faults: [] };
  const otherFaults = [...redisFaults(Object.fromEntries(given)), ...file.faults];
  if (!result.success || otherFaults.length > 0) {
    // Values are left out, since some are secrets.
    const faults = result.error?.issues.map((issue) => `${issue.path.join('.')}: ${issue.message}`) ?? [];
    throw new Error(['Frontdesk cannot start with these settings:', ...faults, ...otherFaults].join('\n  '));
  }
  const values = result.data;
  const warnings = configWarnings(file.config);
  return {
    port: values.PORT,
    healthPort: values.FRONTDESK_HEALTH_PORT,
    bind: values.FRONTDESK_BIND,
    publicUrl: values.FRONTDESK_PUBLIC_URL,
    databaseUrl: values.DATABASE_URL,
    directDatabaseUrl: values.DATABASE_URL && values.DATABASE_DIRECT_URL,
    waitsForDatabase: values.FRONTDESK_WAIT_FOR_DATABASE === 'true',
    // The embedded database is in the same folder, and starts with the replica.
    snapshotSeconds: values.DATABASE_URL ? values.FRONTDESK_SNAPSHOT_MAX_AGE_SECONDS : 0,
    shutdownDelaySeconds: values.FRONTDESK_SHUTDOWN_DELAY_SECONDS,
    redis: redisSettingsOf(values),
    tracing: tracingSettingsOf(values),
    retention: { auditDays: values.FRONTDESK_AUDIT_RETENTION_DAYS, revisionsKept: values.FRONTDESK_REVISIONS_KEPT },
    dataDir: resolve(values.FRONTDESK_DATA_DIR),
    adminToken: values.FRONTDESK_ADMIN_TOKEN,
    probeSeconds: values.FRONTDESK_PROBE_SECONDS,
    // Half the interval, so that a server that hangs is down within three, but never too short for a healthy one.
    probeTimeoutSeconds:
      values.FRONTDESK_PROBE_TIMEOUT_SECONDS ?? Math.min(10, Math.max(2, values.FRONTDESK_PROBE_SECONDS / 2)),
    egressAllow: values.FRONTDESK_EGRESS_ALLOW,
    outboundProxy: readProxySettings(env, (warning) => warnings.push(warning)),
    live: {
      deadlineMs: values.FRONTDESK_LIVE_DEADLINE_MS,
      maxServers: values.FRONTDESK_LIVE_MAX_SERVERS,
      concurrency: values.FRONTDESK_LIVE_CONCURRENCY,
      cacheSeconds: values.FRONTDESK_LIVE_CACHE_SECONDS,
    },
    rateLimit: values.FRONTDESK_RATE_LIMIT,
    embeddings: embeddingsSettingsOf(values),
    mcpOrigins: values.FRONTDESK_MCP_ORIGINS,
    mcpRequiresLogin: values.FRONTDESK_MCP_LOGIN === 'required',
    logLevel: values.FRONTDESK_LOG_LEVEL,
    kubernetes: { kubeconfig: env.KUBECONFIG?.trim() || undefined, inCluster: Boolean(env.KUBERNETES_SERVICE_HOST) },
    config: file.config,
    warnings,
  };
}
