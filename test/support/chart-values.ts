import { EXAMPLES, exampleValues, type Values } from './helm.js';

export const OUTSIDE_DATABASE = { database: { existingSecret: 'database' }, admin: { existingSecret: 'admin' } };
export const GATEWAY = {
  publicUrl: 'https://desk.example.com',
  httpRoute: { enabled: true, parentRefs: [{ name: 'gateway' }] },
};

export const hostsNamed = (prefix: string, count: number) =>
  Array.from({ length: count }, (_, index) => `${prefix}${index}.example.com`);

/** With the examples, these render every template and nearly every branch. */
export const VARIANTS: Record<string, Values> = {
  'no values': [],
  ...Object.fromEntries(EXAMPLES.map((name) => [name, exampleValues(name)])),
  'CloudNativePG behind a Gateway, with TLS to the pod': {
    ...GATEWAY,
    httpRoute: { ...GATEWAY.httpRoute, teamParentRefs: [{ name: 'teams', port: 443 }], backendCaConfigMap: 'ca' },
    replicaCount: 2,
    admin: { existingSecret: 'admin' },
    database: { cloudNativePG: { enabled: true } },
    redis: { existingSecret: 'valkey' },
    tls: { certManager: { enabled: true, issuerRef: { name: 'corp' } } },
    outboundCertificate: { enabled: true, issuerRef: { name: 'corp' }, uris: ['spiffe://corp/frontdesk'] },
    domains: [{ org_id: 'big_team', hosts: hostsNamed('big', 40), namespaces: ['big'] }],
    extraTeamHosts: ['*.teams.example.com'],
    teamPaths: { include: ['*'], exclude: ['/.well-known/skills/'] },
    configMapWatch: { enabled: true },
    podDisruptionBudget: { minAvailable: '50%' },
    networkPolicy: {
      enabled: true,
      egress: { enabled: true, apiServer: ['10.0.0.1/32'], rules: [{ ports: [{ port: 6379 }] }] },
    },
  },
  'an Ingress that checks client certificates, and every escape hatch': {
    database: { existingSecret: 'database', migrationJob: true },
    admin: { existingSecret: 'admin' },
    publicUrl: 'https://desk.example.com',
    replicaCount: 3,
    image: { tag: 'v1', digest: `sha256:${'0'.repeat(64)}` },
    ingress: {
      enabled: true,
      className: 'traefik',
      annotations: { 'cert-manager.io/cluster-issuer': 'corp' },
      tlsSecret: 'desk-tls',
      teamTls: [{ secretName: 'teams-tls', hosts: ['*.example.com'] }],
    },
    files: { ca: { configMap: 'ca' }, probe: { secret: 'probe' } },
    config: {
      proxies: { addresses: ['10.0.1.0/28'], certificate: { format: 'traefik', ca_file: '../files/ca/ca.crt' } },
    },
    domains: [{ org_id: 'billing', hosts: ['api.example.com'], require_certificate: true }],
    tracing: { endpoint: 'http://collector.monitoring:4318' },
    service: { port: 8080, annotations: { a: 'b' } },
    commonLabels: { team: 'platform' },
    podLabels: { tier: '1' },
    podAnnotations: { a: 'true' },
    priorityClassName: 'high',
    nodeSelector: { pool: 'system' },
    tolerations: [{ key: 'system', operator: 'Exists' }],
    affinity: {
      nodeAffinity: {
        preferredDuringSchedulingIgnoredDuringExecution: [
          { weight: 1, preference: { matchExpressions: [{ key: 'fast', operator: 'Exists' }] } },
        ],
      },
    },
    extraEnv: [{ name: 'TZ', value: 'UTC' }],
    extraVolumes: [{ name: 'model', persistentVolumeClaim: { claimName: 'model' } }],
    extraVolumeMounts: [{ name: 'model', mountPath: '/model' }],
    extraObjects: [{ apiVersion: 'v1', kind: 'ConfigMap', metadata: { name: 'ca' }, data: { a: '{{ b }}' } }],
  },
};
