import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { GATEWAY, OUTSIDE_DATABASE } from '../support/chart-values.js';
import { scratchFolder } from '../support/embedded.js';
import { CHART, exampleValues, ofKind, render } from '../support/helm.js';

const THREE = { ...OUTSIDE_DATABASE, replicaCount: 3 };
const CNPG = { admin: { existingSecret: 'admin' }, database: { cloudNativePG: { enabled: true } } };
const TLS = { existingSecret: 'tls' };
const WATCH = { configMapWatch: { enabled: true }, domains: [{ org_id: 'a', namespaces: ['a'] }] };
const EGRESS = { networkPolicy: { enabled: true, egress: { enabled: true } } };
const CLIENT = { token_url: 'https://login.example.com/token', client_id: 'desk', client_secret: 'hunter2' };
const credentials = (more: object) => ({
  config: { outbound: { credentials: [{ org_id: 'a', origin: 'https://a.example.com', ...more }] } },
});
const twice = (first: object, second: object) => ({
  domains: [
    { org_id: 'a', ...first },
    { org_id: 'b', ...second },
  ],
});

const CONTRADICTIONS: [reason: string, values: object][] = [
  ['The embedded database serves one replica', { replicaCount: 2 }],
  ['The embedded database serves one replica', { autoscaling: { enabled: true, minReplicas: 1 } }],
  ['name two databases', { ...CNPG, database: { ...CNPG.database, existingSecret: 'database' } }],
  ['directUrlKey needs database.existingSecret', { database: { directUrlKey: 'direct' } }],
  ["a hook runs before the chart's own database", { ...CNPG, database: { ...CNPG.database, migrationJob: true } }],
  [
    'the operator writes no URL',
    {
      ...CNPG,
      database: { cloudNativePG: { enabled: true, spec: { bootstrap: { initdb: { secret: { name: 'a' } } } } } },
    },
  ],
  ['existingClaim would not be mounted', { ...OUTSIDE_DATABASE, persistence: { existingClaim: 'old' } }],
  ['existingClaim would not be mounted', { persistence: { existingClaim: 'old', enabled: false } }],
  ['Nobody could publish', { database: { existingSecret: 'database' } }],
  ['has settings but no addresses', { redis: { sentinel: { tls: true } } }],
  ['need redis.existingSecret', { redis: { sentinel: { addresses: ['a:1'], passwordKey: 'password' } } }],
  ['With Sentinel, no URL is read', { redis: { existingSecret: 'redis', sentinel: { addresses: ['a:1'] } } }],
  ['minReplicas is above', { ...THREE, autoscaling: { enabled: true, minReplicas: 11 } }],
  ['needs resources.requests.cpu', { ...THREE, autoscaling: { enabled: true }, resources: { requests: null } }],
  ['not both', { ...THREE, podDisruptionBudget: { minAvailable: 1, maxUnavailable: 1 } }],
  ['would block every node drain', { ...THREE, podDisruptionBudget: { minAvailable: 3 } }],
  ['would block every node drain', { ...THREE, podDisruptionBudget: { minAvailable: '67%' } }],
  ['would block every node drain', { ...THREE, podDisruptionBudget: { maxUnavailable: 0 } }],
  ['gracePeriodSeconds must be above 30', { ...THREE, shutdown: { delaySeconds: 20 } }],
  ['name two certificates', { tls: { ...TLS, certManager: { enabled: true, issuerRef: { name: 'a' } } } }],
  ['tls.certManager needs issuerRef.name', { tls: { certManager: { enabled: true } } }],
  ['outboundCertificate needs issuerRef.name', { outboundCertificate: { enabled: true, dnsNames: ['a'] } }],
  ['needs dnsNames or uris', { outboundCertificate: { enabled: true, issuerRef: { name: 'a' } } }],
  ['tls.clientCa needs TLS in the pod', { tls: { clientCa: { secret: 'ca' } } }],
  [
    'teamPaths leaves no path',
    {
      publicUrl: 'https://desk.example.com',
      ingress: { enabled: true },
      extraTeamHosts: ['a.example.com'],
      teamPaths: { include: ['/llms.txt'], exclude: ['/llms.txt'] },
    },
  ],
  ['tls.clientAuth needs tls.clientCa', { tls: { ...TLS, clientAuth: 'required' } }],
  ['tls.clientCa must name either', { tls: { ...TLS, clientCa: { secret: 'a', configMap: 'b' } } }],
  ['files.ca must name either', { files: { ca: {} } }],
  ['"ca.crt", which nothing mounts', { config: { outbound: { ca_file: 'ca.crt' } } }],
  [
    'which nothing mounts',
    { files: { ca: { secret: 'ca' } }, config: { outbound: { ca_file: '/etc/frontdesk/files/ca2/ca.crt' } } },
  ],
  ['would be readable in a ConfigMap', credentials({ oauth: CLIENT })],
  ['would be readable in a ConfigMap', credentials({ exchange: { ...CLIENT, issuer: 'https://login.example.com' } })],
  ['The org_id "Billing" must have', { domains: [{ org_id: 'Billing' }] }],
  ['is not a host name', { domains: [{ org_id: 'a', hosts: ['https://a.example.com'] }] }],
  ['A wildcard goes in extraTeamHosts', { domains: [{ org_id: 'a', hosts: ['*.example.com'] }] }],
  ['The org_id a is in domains[0] and domains[1]', twice({}, { org_id: 'a' })],
  ['The host a.example.com is in', twice({ hosts: ['a.example.com'] }, { hosts: ['A.example.com.'] })],
  ['The namespace shared is in', twice({ namespaces: ['shared'] }, { namespaces: ['shared'] })],
  ['no certificate can be seen', { domains: [{ org_id: 'a', require_certificate: true }] }],
  ['has nothing to watch', { configMapWatch: { enabled: true } }],
  ['every pod of the default service account', { ...WATCH, serviceAccount: { create: false } }],
  ["cannot be a team's too", { publicUrl: 'https://Desk.example.com:8443', extraTeamHosts: ['desk.example.com'] }],
  ['need publicUrl', { ingress: { enabled: true } }],
  ['publicUrl can have no path', { ...GATEWAY, publicUrl: 'https://example.com/desk' }],
  ['cannot route the host "a_b.example.com"', { ...GATEWAY, extraTeamHosts: ['a_b.example.com'] }],
  ['cannot route the host "10.0.0.1"', { ...GATEWAY, publicUrl: 'https://10.0.0.1' }],
  ['needs parentRefs', { ...GATEWAY, httpRoute: { enabled: true } }],
  ['would speak different protocols', { ...GATEWAY, tls: TLS }],
  ['would speak different protocols', { ...GATEWAY, httpRoute: { ...GATEWAY.httpRoute, backendCaConfigMap: 'ca' } }],
  ['egress needs networkPolicy.enabled', { networkPolicy: { egress: { enabled: true } } }],
  ['would cut off the database', { ...OUTSIDE_DATABASE, ...EGRESS }],
  ['would cut off configMapWatch', { ...WATCH, ...EGRESS }],
  ['would keep Prometheus', { networkPolicy: { enabled: true }, monitoring: { serviceMonitor: { enabled: true } } }],
  ['has no series to watch', { monitoring: { alerts: { enabled: true } } }],
  ['are for an endpoint', { embeddings: { existingSecret: 'key' } }],
  ['extraEnv sets PORT, which is set already', { extraEnv: [{ name: 'PORT', value: '1' }] }],
  ['laid out for the embedded database', { extraEnv: [{ name: 'DATABASE_URL', value: 'postgres://a' }] }],
];

const failureOf = (values: object, helm?: 'helm3') =>
  render(values, { helm }).then(
    () => 'It rendered.',
    (error: Error) => error.message,
  );
const reasonsIn = (failure: string) => failure.match(/^ {2}\S.*/gm);

describe('contradictory values', () => {
  const failures = new Map<object, string>();
  beforeAll(async () => {
    for (const [, values] of CONTRADICTIONS) failures.set(values, await failureOf(values));
  });

  test.each(CONTRADICTIONS)('%s', (reason, values) => {
    const failure = failures.get(values)!;
    expect(reasonsIn(failure), failure).toEqual([expect.stringContaining(reason)]);
    expect(failure).not.toContain('hunter2');
  });

  test('every check in the chart is among those above', () => {
    const checks = readFileSync(join(CHART, 'templates/checks.yaml'), 'utf8').matchAll(/append \$faults .*?"(.*?)"/g);
    const messages = [...checks].map(([, message]) => message!);
    const isGiven = (message: string) =>
      [...failures.values()].some((failure) => message.split(/%[sqd]/).every((words) => failure.includes(words)));
    expect(messages.length).toBeGreaterThan(30);
    expect(messages.filter((message) => !isGiven(message))).toEqual([]);
  });

  test('all reasons are given at once, by Helm 3 too', async () => {
    const values = { replicaCount: 2, configMapWatch: { enabled: true }, ingress: { enabled: true } };
    expect(reasonsIn(await failureOf(values, 'helm3'))).toHaveLength(3);
  });

  test.each([
    { ...THREE, podDisruptionBudget: { minAvailable: '66%' } },
    { ...THREE, podDisruptionBudget: { maxUnavailable: '1%' } },
    { ...THREE, shutdown: { delaySeconds: 19 } },
    { replicaCount: 0 },
    { config: { outbound: { ca_file: '/etc/ssl/certs/corp.crt' } } },
    { domains: [{ org_id: 'a', hosts: ['bücher.example', 'a_b.example', 'a.example:8443', 'A.example'] }] },
  ])('what only comes close is accepted: %j', async (values) => {
    expect(await failureOf(values)).toBe('It rendered.');
  });
});

describe('the schema', () => {
  test.each([
    ['replicas', { replicas: 3 }],
    ['existingsecret', { database: { existingsecret: 'a' } }],
    ['ratelimit', { settings: { ratelimit: 1 } }],
    ['host', { domains: [{ org_id: 'a', host: 'a.example.com' }] }],
    ['audience', { config: { issuers: [{ issuer: 'https://a.example.com', audience: ['a'] }] } }],
    ['tls', { config: { tls: {} } }],
    ['tls', { tls: null }],
    ['tokenKey', { admin: { tokenKey: null } }],
    ['/settings/probeSeconds', { settings: { probeSeconds: -1 } }],
    ['/image/tag', { image: { tag: 1.1 } }],
    ['/publicUrl', { publicUrl: 'desk.example.com' }],
    ['/monitoring/alerts/disabled/0', { monitoring: { alerts: { disabled: ['Unknown'] } } }],
  ])('refuses %s', async (name, values) => {
    for (const helm of [undefined, 'helm3'] as const) {
      const failure = await failureOf(values, helm);
      expect(failure).toContain('schema');
      expect(failure).toContain(`'${name}'`);
    }
  });

  test('takes a list or map whose lines are all commented out as empty', async () => {
    const emptied = (defaults: object): object =>
      Object.fromEntries(
        Object.entries(defaults)
          .filter(([, value]) => typeof value === 'object')
          .flatMap(([key, value]) => {
            if (Object.keys(value).length === 0) return [[key, null]];
            return Array.isArray(value) ? [] : [[key, emptied(value)]];
          }),
      );
    const nulls = JSON.stringify(emptied(parse(readFileSync(join(CHART, 'values.yaml'), 'utf8'))));
    expect(nulls).toContain('"domains":null');
    const on = {
      ...GATEWAY,
      httpRoute: { ...GATEWAY.httpRoute, backendCaConfigMap: 'ca' },
      ingress: { enabled: true },
      tls: { certManager: { enabled: true, issuerRef: { name: 'a' } } },
      networkPolicy: { enabled: true, egress: { enabled: true } },
      monitoring: { alerts: { enabled: true, selector: 'a="b"' }, dashboard: { enabled: true } },
    };
    const file = join(scratchFolder(), 'values.yaml');
    writeFileSync(file, nulls);
    for (const helm of ['helm3', 'helm4'] as const)
      expect(await render([file, on], { helm })).toEqual(await render(on));
  });

  test('lets OpenShift choose the user', async () => {
    const podSecurityContext = { runAsUser: null, runAsGroup: null, fsGroup: null };
    for (const helm of ['helm3', 'helm4'] as const) {
      const [deployment] = ofKind(await render({ podSecurityContext }, { helm }), 'Deployment');
      const keys = Object.keys(deployment!.spec.template.spec.securityContext);
      expect(keys).toEqual(['fsGroupChangePolicy', 'runAsNonRoot', 'seccompProfile']);
    }
  });
});

describe("users' text stays text", () => {
  const TEXTS = ['no', '1e3', '0o17', '2026-01-01', 'null', '*a', 'a: b # c', '{{ .Release.Name }}', `'"\\`, '$(PORT)'];
  const LINES = 'a\n---\nkind: Secret\n\u2028b\r\n ';

  test('in the configuration file and in annotations', async () => {
    const texts = [...TEXTS, LINES];
    const grants = texts.map((subject) => ({ subject }));
    const annotations = Object.fromEntries(texts.map((text, index) => [`a${index}`, text]));
    const objects = await render({ config: { grants }, podAnnotations: annotations, service: { annotations } });
    expect(parse(ofKind(objects, 'ConfigMap')[0]!.data['config.yaml'])).toEqual({ grants });
    expect(ofKind(objects, 'Service')[0]!.metadata.annotations).toEqual(annotations);
    expect(ofKind(objects, 'Deployment')[0]!.spec.template.metadata.annotations).toMatchObject(annotations);
  });

  test('in a variable, which Kubernetes must not expand', async () => {
    const master = TEXTS.join(' ') + LINES;
    const [deployment] = ofKind(await render({ redis: { sentinel: { addresses: ['a:1'], master } } }), 'Deployment');
    const value = master.replace('$', () => '$$');
    expect(deployment!.spec.template.spec.containers[0].env).toContainEqual({ name: 'REDIS_SENTINEL_MASTER', value });
  });

  test('in names that look like numbers or booleans', async () => {
    const values = {
      fullnameOverride: 'no',
      admin: { existingSecret: '123', tokenKey: '1e3' },
      domains: [{ org_id: '1', hosts: ['on'], namespaces: ['007'] }],
    };
    const objects = await render([exampleValues('production'), values], { release: 'true', namespace: '123' });
    const wrong: unknown[] = [];
    JSON.stringify(objects, (key, value) => {
      const isName = /name$|^(namespace|key|app.kubernetes.io\/instance)$/i.test(key);
      if (isName && typeof value !== 'string') wrong.push([key, value]);
      return value;
    });
    expect(wrong).toEqual([]);
    expect(ofKind(objects, 'HTTPRoute').map(({ spec }) => spec.hostnames)).toContainEqual(['on']);
  });
});
