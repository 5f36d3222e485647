import { beforeAll, describe, expect, test } from 'vitest';
import { agentCapabilities, KEYS_PATH, SIGNATURE_PATH, TEAM_HOST_PATHS } from '#formats';
import { GATEWAY, hostsNamed, OUTSIDE_DATABASE } from '../support/chart-values.js';
import { CHART, exampleValues, type KubernetesObject, ofKind, render, runHelm, type Values } from '../support/helm.js';

const only = (objects: KubernetesObject[], kind: string) => {
  expect(ofKind(objects, kind)).toHaveLength(1);
  return ofKind(objects, kind)[0]!;
};
const podOf = (objects: KubernetesObject[]) => only(objects, 'Deployment').spec.template;
const selects = (selector: object, labels: Record<string, string>) =>
  Object.entries(selector).every(([key, value]) => labels[key] === value);
const notesFor = async (values: Values) =>
  (await runHelm(['install', 'desk', CHART, '--dry-run=client'], values)).split('\nNOTES:\n')[1];

let production: KubernetesObject[];
beforeAll(async () => {
  production = await render(exampleValues('production'));
});

test('no values give one replica on a volume that is kept, with no Secret and no API token', async () => {
  const objects = await render();
  expect(objects.map(({ kind }) => kind).toSorted()).toEqual([
    'ConfigMap',
    'Deployment',
    'PersistentVolumeClaim',
    'Pod',
    'Service',
    'Service',
    'ServiceAccount',
  ]);
  expect(only(objects, 'Deployment').spec).toMatchObject({ replicas: 1, strategy: { type: 'Recreate' } });
  const { name, annotations } = only(objects, 'PersistentVolumeClaim').metadata;
  expect(annotations).toEqual({ 'helm.sh/resource-policy': 'keep' });
  expect(podOf(objects).spec.volumes).toContainEqual({ name: 'data', persistentVolumeClaim: { claimName: name } });
  expect(podOf(objects).spec.automountServiceAccountToken).toBe(false);
  expect(JSON.stringify(objects)).not.toContain('secretKeyRef');
});

test('the notes say how to reach the registry and where its first credential is', async () => {
  const embedded = await notesFor([]);
  expect(embedded).toContain('kubectl --namespace frontdesk port-forward service/desk-frontdesk 8080:80');
  expect(embedded).toContain('exec deployment/desk-frontdesk --container frontdesk -- cat /data/frontdesk/admin-token');
  expect(embedded).toMatch(
    /web catalog at http:\/\/localhost:8080\/\n[^]*no image is published[^]*publicUrl is not set/,
  );
  const routed = await notesFor([exampleValues('production'), { admin: { tokenKey: 'admin.token' } }]);
  expect(routed).toContain("export FRONTDESK_URL='https://frontdesk.example.com'");
  expect(routed).toContain('web catalog at https://frontdesk.example.com/\n');
  expect(routed).not.toMatch(/no image is published|publicUrl is not set/);
  expect(routed).toContain(String.raw`get secret frontdesk-admin --output 'jsonpath={.data.admin\.token}'`);
  expect(await notesFor({ persistence: { enabled: false } })).toContain('lost with the pod');
});

test('the autoscaler alone sets the number of replicas, and a rollout removes none early', () => {
  const { spec } = only(production, 'Deployment');
  expect(spec).not.toHaveProperty('replicas');
  expect(spec.strategy.rollingUpdate.maxUnavailable).toBe(0);
  expect(only(production, 'PodDisruptionBudget').spec.maxUnavailable).toBe(1);
});

test("Services and the budget select the registry's pods and no hook's, whatever labels are added", async () => {
  const labels = { 'app.kubernetes.io/component': 'registry', 'app.kubernetes.io/name': 'other' };
  const objects = await render([exampleValues('production'), { podLabels: labels, commonLabels: labels }]);
  const pods = [podOf(objects), only(objects, 'Job').spec.template, only(objects, 'Pod')];
  const selectors = [
    ...ofKind(objects, 'Service').map(({ spec }) => spec.selector),
    only(objects, 'PodDisruptionBudget').spec.selector.matchLabels,
    only(objects, 'NetworkPolicy').spec.podSelector.matchLabels,
  ];
  for (const selector of selectors)
    expect(pods.map(({ metadata }) => selects(selector, metadata.labels))).toEqual([true, false, false]);
});

test('the ServiceMonitor scrapes the health port, and the alerts select its job', () => {
  const { selector, endpoints } = only(production, 'ServiceMonitor').spec;
  const services = ofKind(production, 'Service').filter(({ metadata }) =>
    selects(selector.matchLabels, metadata.labels),
  );
  expect(services).toMatchObject([{ spec: { type: 'ClusterIP', ports: [{ name: endpoints[0].port, port: 9090 }] } }]);
  for (const { expr } of only(production, 'PrometheusRule').spec.groups[0].rules)
    expect(expr).toContain(`{namespace="frontdesk",job="${services[0]!.metadata.name}"`);
});

test('an alert can be left out', async () => {
  const monitoring = { alerts: { enabled: true, selector: 'app="desk"', disabled: ['FrontdeskDown'] } };
  const namesIn = (objects: KubernetesObject[]) =>
    only(objects, 'PrometheusRule').spec.groups[0].rules.map(({ alert }: any) => alert);
  expect(['FrontdeskDown', ...namesIn(await render({ monitoring }))]).toEqual(namesIn(production));
});

test('the NetworkPolicy admits the test pod and the listed peers, each to its own port', () => {
  const { ingress, policyTypes } = only(production, 'NetworkPolicy').spec;
  const peer = ({ namespaceSelector, podSelector }: any) =>
    namespaceSelector?.matchLabels['kubernetes.io/metadata.name'] ??
    (selects(podSelector.matchLabels, only(production, 'Pod').metadata.labels) && 'test');
  expect(ingress.map(({ ports, from }: any) => [ports[0].port, ...from.map(peer)])).toEqual([
    [8080, 'gateways', 'test'],
    [9090, 'monitoring', 'test'],
  ]);
  expect(policyTypes).toEqual(['Ingress']);
});

test('a change to the configuration restarts the pods', async () => {
  const changed = await render([exampleValues('production'), { config: { grants: [] } }]);
  expect(podOf(changed).metadata.annotations).not.toEqual(podOf(production).metadata.annotations);
});

test('the watch may list and watch ConfigMaps in the granted namespaces, and nothing else', async () => {
  const domains = [{ org_id: 'a', namespaces: ['a', 'a-staging'] }, { org_id: 'b' }];
  const objects = await render({ domains, configMapWatch: { enabled: true } });
  const granted = objects.filter(({ apiVersion }) => apiVersion.startsWith('rbac.'));
  const rules = [{ apiGroups: [''], resources: ['configmaps'], verbs: ['list', 'watch'] }];
  const binding = {
    roleRef: { kind: 'Role', name: granted[0]!.metadata.name },
    subjects: [{ name: podOf(objects).spec.serviceAccountName, namespace: 'frontdesk' }],
  };
  expect(granted).toMatchObject([
    ...['a', 'a-staging'].map((namespace) => ({ kind: 'Role', metadata: { namespace }, rules })),
    ...['a', 'a-staging'].map((namespace) => ({ kind: 'RoleBinding', metadata: { namespace }, ...binding })),
  ]);
  expect(podOf(objects).spec.automountServiceAccountToken).toBe(true);
  expect(ofKind(await render({ domains }), 'Role')).toEqual([]);
});

test("an issuer that reads the pod's token gets it mounted", async () => {
  const token_file = '/var/run/secrets/kubernetes.io/serviceaccount/token';
  const issuers = [{ issuer: 'https://kubernetes.default.svc', workloads_only: true, token_file }];
  expect(podOf(await render({ config: { issuers } })).spec.automountServiceAccountToken).toBe(true);
});

test('the longest release names give valid names, and different ones', async () => {
  const values = { admin: { existingSecret: 'admin' }, database: { cloudNativePG: { enabled: true } } };
  const [first, second] = await Promise.all(['x', 'y'].map((end) => render(values, { release: 'a'.repeat(52) + end })));
  for (const { metadata } of first!) expect(metadata.name).toMatch(/^[a-z][a-z\d-]{0,61}[a-z\d]$/);
  expect(only(first!, 'Cluster').metadata.name.length).toBeLessThanOrEqual(50);
  expect(only(first!, 'Cluster').metadata.name).not.toBe(only(second!, 'Cluster').metadata.name);
});

test("a certificate covers the Service, the public host and teams' hosts", async () => {
  const objects = await render([exampleValues('air-gapped'), { publicUrl: 'https://10.1.2.3' }]);
  const { secretName, dnsNames, ipAddresses } = only(objects, 'Certificate').spec;
  expect(dnsNames).toEqual(['agents.networking.corp.internal', 'frontdesk', 'frontdesk.frontdesk.svc']);
  expect(ipAddresses).toEqual(['10.1.2.3']);
  expect(podOf(objects).spec.volumes).toContainEqual({ name: 'tls', secret: { secretName } });
});

describe('routes', () => {
  const domains = [
    { org_id: 'a.b', hosts: hostsNamed('dot', 33) },
    { org_id: 'a_b', hosts: hostsNamed('line', 16) },
    { org_id: 'a-b', hosts: ['Upper.Example.com.'] },
    { org_id: 'no-hosts' },
  ];
  const extraTeamHosts = ['*.teams.example.com', 'upper.example.com'];
  const hosts = [...hostsNamed('dot', 33), ...hostsNamed('line', 16), ...extraTeamHosts];
  const teamPaths = { include: ['*'], exclude: ['/llms.txt'] };
  const values = { ...OUTSIDE_DATABASE, ...GATEWAY, domains, extraTeamHosts, teamPaths };
  const paths = TEAM_HOST_PATHS.filter((path) => path !== '/llms.txt');
  const claimed = (prefixType: string) =>
    hosts.flatMap((host) => paths.map((path) => `${host} ${path.endsWith('/') ? prefixType : 'Exact'} ${path}`));

  test.each([
    ['by default', {}],
    ['with values from before there was a choice', { teamPaths: null }],
  ])("a team's host keeps every file of its own %s", async (_case, choice) => {
    const routes = ofKind(await render({ ...OUTSIDE_DATABASE, ...GATEWAY, extraTeamHosts, ...choice }), 'HTTPRoute');
    expect(routes.at(-1).spec.rules.flatMap(({ matches }: any) => matches)).toEqual(
      [agentCapabilities.path, SIGNATURE_PATH, KEYS_PATH].map((value) => ({ path: { type: 'Exact', value } })),
    );
  });

  test('a host that keeps its own document keeps its signature and keys', async () => {
    const choice = { include: ['*'], exclude: [agentCapabilities.path] };
    const routes = JSON.stringify(ofKind(await render({ ...values, teamPaths: choice }), 'HTTPRoute'));
    expect([routes.includes('/llms.txt'), routes.includes('agent-capabilities')]).toEqual([true, false]);
  });

  test('a misspelt path is refused', async () => {
    await expect(render({ ...values, teamPaths: { include: ['/llms.text'] } })).rejects.toThrow(/teamPaths.include/);
  });

  test("HTTPRoutes claim only the chosen paths of teams' hosts, 16 hosts at a time", async () => {
    const routes = ofKind(await render(values), 'HTTPRoute');
    const claims = routes.flatMap(({ spec }) =>
      spec.hostnames.flatMap((host: string) =>
        spec.rules.flatMap(({ matches }: any) => matches.map(({ path }: any) => `${host} ${path.type} ${path.value}`)),
      ),
    );
    expect(claims.toSorted()).toEqual([...claimed('PathPrefix'), 'desk.example.com PathPrefix /'].toSorted());
    expect(routes.map(({ spec }) => spec.hostnames.length).toSorted()).toEqual([1, 1, 1, 1, 16, 16, 16]);
    expect(new Set(routes.map(({ metadata }) => metadata.name)).size).toBe(routes.length);
  });

  test("a new domain changes no other's routes", async () => {
    const before = ofKind(await render(values), 'HTTPRoute');
    const after = await render({ ...values, domains: [{ org_id: 'a', hosts: ['a.example.com'] }, ...domains] });
    expect(after).toEqual(expect.arrayContaining(before));
  });

  test('Ingresses claim the same', async () => {
    const ingresses = ofKind(await render({ ...values, httpRoute: {}, ingress: { enabled: true } }), 'Ingress');
    const claims = ingresses
      .flatMap(({ spec }) => spec.rules)
      .flatMap(({ host, http }) => http.paths.map(({ path, pathType }: any) => `${host} ${pathType} ${path}`));
    expect(claims.toSorted()).toEqual([...claimed('Prefix'), 'desk.example.com Prefix /'].toSorted());
  });
});
