import { z } from 'zod';
import { TEAM_HOST_PATHS } from '#formats';
import { configMapsSchema, domainsSchema } from '../../apps/registry/src/platform/settings/gitops-config.js';
import { grantsSchema } from '../../apps/registry/src/platform/settings/grants-config.js';
import { issuersSchema } from '../../apps/registry/src/platform/settings/issuer-config.js';
import { outboundSchema } from '../../apps/registry/src/platform/settings/outbound-config.js';
import { peerItemSchema } from '../../apps/registry/src/platform/settings/peer-settings.js';
import { proxiesSchema } from '../../apps/registry/src/platform/settings/proxy-config.js';

type JsonSchema = z.core.JSONSchema.JSONSchema;

function section(shape: z.ZodRawShape): z.ZodType {
  return z.strictObject(shape).partial();
}

const flag = z.boolean();
const text = z.string();
const word = text.min(1);
const words = z.array(word);
const textMap = z.record(text, text);
const whole = (min: number, max: number): z.ZodType => z.int().min(min).max(max);

const name = text.regex(/^[a-z0-9]([a-z0-9.-]{0,251}[a-z0-9])?$/);
const nameOrNone = text.regex(/^([a-z0-9]([a-z0-9.-]{0,251}[a-z0-9])?)?$/);
const key = text.regex(/^[\w.-]+$/);
const keyOrNone = text.regex(/^[\w.-]*$/);
const urlOrNone = text.regex(/^(https?:\/\/[^\s/?#@]+(\/[^\s?#@]*)?)?$/);
const quantity = text.regex(/^\d+(\.\d+)?([KMGTP]i|[kMGTP])?$/);
const hosts = z.array(text.regex(/^(\*\.)?[\w-]+(\.[\w-]+)*\.?$/));
const pods = z.union([whole(0, 1000), text.regex(/^(100|[1-9]?\d)%$/)]);

/** Kubernetes' own structures, which are passed on as they are and which the API server checks. */
const passedOn = z.looseObject({});
const named = z.array(z.looseObject({ name: word }));

const issuerRef = section({ name, kind: word, group: word });
const parentRefs = z
  .array(
    z.strictObject({
      name,
      namespace: name.optional(),
      sectionName: name.optional(),
      port: whole(1, 65_535).optional(),
      group: text.optional(),
      kind: word.optional(),
    }),
  )
  .max(32);

/** Each key is a variable's name without FRONTDESK_, in camel case. */
const settings = section({
  logLevel: z.enum(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent']),
  probeSeconds: whole(0, 86_400),
  probeTimeoutSeconds: whole(1, 300),
  rateLimit: whole(0, 1_000_000_000),
  egressAllow: z.array(text.regex(/^[\w.:/*-]+$/)),
  liveDeadlineMs: whole(50, 30_000),
  liveMaxServers: whole(1, 500),
  liveConcurrency: whole(1, 10_000),
  liveCacheSeconds: whole(0, 3600),
  mcpOrigins: z.array(text.regex(/^[a-zA-Z][\w+.-]*:\/\/[^\s,/?#@*]+\/?$/)),
  mcpLogin: z.enum(['optional', 'required']),
  snapshotMaxAgeSeconds: whole(0, 31_536_000),
  auditRetentionDays: whole(0, 36_500),
  revisionsKept: whole(0, 1_000_000_000),
});

function valuesSchema(alertNames: string[]): z.ZodType {
  return section({
    // A parent chart adds the first, and may use the second as this chart's condition.
    global: passedOn,
    enabled: flag,
    image: section({
      repository: text.regex(/^[\w][\w.:/-]*$/),
      tag: text.regex(/^(\w[\w.-]{0,127})?$/),
      digest: text.regex(/^(sha256:[0-9a-f]{64})?$/),
      pullPolicy: z.enum(['Always', 'IfNotPresent', 'Never']),
    }),
    imagePullSecrets: z.array(z.strictObject({ name })),
    publicUrl: urlOrNone,
    replicaCount: whole(0, 1000),
    admin: section({ existingSecret: nameOrNone, tokenKey: key }),
    database: section({
      existingSecret: nameOrNone,
      urlKey: key,
      directUrlKey: keyOrNone,
      migrationJob: flag,
      cloudNativePG: section({ enabled: flag, spec: passedOn }),
    }),
    persistence: section({ enabled: flag, existingClaim: nameOrNone, size: quantity, storageClass: nameOrNone }),
    redis: section({
      existingSecret: nameOrNone,
      urlKey: key,
      sentinel: section({
        addresses: z.array(text.regex(/^([\w.-]+|\[[\da-fA-F:]+\]):\d{1,5}$/)),
        master: word,
        tls: flag,
        passwordKey: keyOrNone,
        sentinelPasswordKey: keyOrNone,
      }),
    }),
    domains: domainsSchema,
    configMapWatch: section({
      enabled: flag,
      labelSelector: configMapsSchema.shape.label_selector.unwrap(),
      createRoles: flag,
    }),
    extraTeamHosts: hosts,
    teamPaths: section({
      include: z.array(z.enum(['*', ...TEAM_HOST_PATHS])),
      exclude: z.array(z.enum(TEAM_HOST_PATHS)),
    }),
    httpRoute: section({
      enabled: flag,
      parentRefs,
      teamParentRefs: parentRefs,
      annotations: textMap,
      requestTimeout: text.regex(/^(\d{1,5}(h|m|s|ms)){0,4}$/),
      backendCaConfigMap: nameOrNone,
    }),
    ingress: section({
      enabled: flag,
      className: nameOrNone,
      annotations: textMap,
      tlsSecret: nameOrNone,
      teamTls: z.array(section({ secretName: name, hosts })),
    }),
    tls: section({
      existingSecret: nameOrNone,
      certManager: section({ enabled: flag, issuerRef, extraDnsNames: hosts }),
      clientCa: section({ secret: name, configMap: name, key }),
      clientAuth: z.enum(['', 'optional', 'required']),
    }),
    outboundCertificate: section({ enabled: flag, issuerRef, dnsNames: hosts, uris: words }),
    config: section({
      issuers: issuersSchema(word),
      grants: grantsSchema,
      proxies: proxiesSchema(word),
      outbound: outboundSchema(word),
      peers: z.array(peerItemSchema(word)),
    }),
    files: z.record(text.regex(/^[a-z0-9]([a-z0-9-]{0,55}[a-z0-9])?$/), section({ secret: name, configMap: name })),
    settings,
    embeddings: section({
      // Helm reads a bare `off` as false.
      source: z.union([word, z.literal(false)]),
      hubUrl: urlOrNone,
      model: text,
      existingSecret: nameOrNone,
      apiKeyKey: key,
    }),
    tracing: section({ endpoint: urlOrNone, sampleRatio: z.number().min(0).max(1) }),
    monitoring: section({
      serviceMonitor: section({ enabled: flag, labels: textMap, interval: text.regex(/^\d+[smh]$/) }),
      alerts: section({ enabled: flag, labels: textMap, selector: text, disabled: z.array(z.enum(alertNames)) }),
      dashboard: section({ enabled: flag, labels: textMap }),
    }),
    service: section({
      type: z.enum(['ClusterIP', 'NodePort', 'LoadBalancer']),
      port: whole(0, 65_535),
      annotations: textMap,
    }),
    networkPolicy: section({
      enabled: flag,
      from: z.array(passedOn),
      metricsFrom: z.array(passedOn),
      egress: section({
        enabled: flag,
        apiServer: z.array(text.regex(/^[\da-fA-F.:]+\/\d{1,3}$/)),
        rules: z.array(passedOn),
      }),
    }),
    autoscaling: section({
      enabled: flag,
      minReplicas: whole(1, 1000),
      maxReplicas: whole(1, 1000),
      targetCpuPercent: whole(1, 1000),
    }),
    podDisruptionBudget: section({ enabled: flag, minAvailable: pods, maxUnavailable: pods }),
    topologySpread: section({ keys: words, whenUnsatisfiable: z.enum(['ScheduleAnyway', 'DoNotSchedule']) }),
    shutdown: section({ delaySeconds: whole(0, 600), gracePeriodSeconds: whole(1, 3600) }),
    resources: z.partialRecord(z.enum(['requests', 'limits']), passedOn),
    serviceAccount: section({ create: flag, name: nameOrNone, annotations: textMap }),
    podSecurityContext: passedOn,
    securityContext: passedOn,
    nameOverride: text.regex(/^([a-z]([a-z0-9-]{0,61}[a-z0-9])?)?$/),
    fullnameOverride: text.regex(/^([a-z]([a-z0-9-]{0,45}[a-z0-9])?)?$/),
    commonLabels: textMap,
    podLabels: textMap,
    podAnnotations: textMap,
    priorityClassName: nameOrNone,
    nodeSelector: textMap,
    tolerations: z.array(passedOn),
    affinity: passedOn,
    extraEnv: named,
    extraVolumes: named,
    extraVolumeMounts: z.array(z.looseObject({ name: word, mountPath: word })),
    extraObjects: z.array(z.looseObject({ apiVersion: word, kind: word })),
  });
}

/** `domains` and `config` come from the registry's own schemas, so that a misspelt key fails before a pod starts. */
export function valuesJsonSchema(defaults: object, alertNames: string[]): object {
  const schema = z.toJSONSchema(valuesSchema(alertNames), {
    target: 'draft-7',
    io: 'input',
    override({ jsonSchema }) {
      // Helm knows other formats than Zod, and Go's patterns have no lookaround.
      delete jsonSchema.format;
      if (/\(\?<?[=!]/.test(jsonSchema.pattern ?? '')) delete jsonSchema.pattern;
    },
  });
  requireDefaults(schema, defaults);
  // An upgrade with --reuse-values keeps the old chart's defaults, which may lack this.
  schema.required = schema.required?.filter((field) => field !== 'teamPaths');
  return schema;
}

/**
 * In Helm, a key with nothing after it deletes its default. The templates take that as an empty list or map. For any
 * other key, the schema then says which one is missing.
 */
function requireDefaults(schema: JsonSchema, defaults: object): void {
  for (const [field, value] of Object.entries(defaults) as [string, unknown][]) {
    const inner = schema.properties?.[field] as JsonSchema;
    if (typeof value === 'object') {
      if (Object.keys(inner.properties ?? {}).length === 0 || Object.keys(value!).length === 0) continue;
      requireDefaults(inner, value!);
    }
    (schema.required ??= []).push(field);
  }
}
