import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { packagePath } from '../../apps/registry/src/platform/runtime/package-files.js';
import { VARIANTS } from '../support/chart-values.js';
import {
  CHART,
  type KubernetesObject,
  ofKind,
  OLDEST_KUBERNETES,
  parseObjects,
  renderText,
  runChartTool,
  runHelm,
} from '../support/helm.js';

const NEWEST_KUBERNETES = '1.37.0';
const CRD_PACKAGES: Record<string, string> = {
  'cert-manager.io/v1': 'cert-manager',
  'gateway.networking.k8s.io/v1': 'gateway-api',
  'monitoring.coreos.com/v1': 'prometheus-operator',
  'postgresql.cnpg.io/v1': 'cloudnative-pg',
};
const isCustom = ({ apiVersion }: KubernetesObject) => apiVersion in CRD_PACKAGES;

const folder = mkdtempSync(join(tmpdir(), 'frontdesk-chart-'));
afterAll(() => rmSync(folder, { recursive: true }));

let written = 0;
function fileOf(objects: KubernetesObject[]) {
  const file = join(folder, `${written++}.yaml`);
  writeFileSync(file, objects.map((object) => JSON.stringify(object)).join('\n---\n'));
  return file;
}

async function validate(objects: KubernetesObject[], version: string) {
  const args = ['--strict', '--kubernetes-version', version, fileOf(objects)];
  const report = await runChartTool('python/bin/kubernetes-validate', args);
  // A kind that it does not know is only a warning, so what passed is counted.
  return report.match(/^INFO .* passed for /gm)?.length;
}

function lint(objects: KubernetesObject[]) {
  const config = packagePath('.ci/tools/kube-linter/config.yaml');
  return runChartTool('bin/kube-linter', ['lint', '--config', config, '--fail-if-no-objects-found', fileOf(objects)]);
}

/** These validators let unknown fields pass, so a field that one never looks at counts as a fault too. */
async function customFaults(object: KubernetesObject): Promise<string[]> {
  const { apiVersion, kind } = object;
  const path = `.cache/crds/node_modules/@kubernetes-models/${CRD_PACKAGES[apiVersion]}/${apiVersion}/${kind}.js`;
  const Model = (await import(pathToFileURL(packagePath(path)).href))[kind];
  const unread = new Set<string>();
  const watched = (value: any, at: string): any => {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((item, index) => watched(item, `${at}.${index}`));
    const fields = Object.entries(value).map(([key, field]) => {
      unread.add(`${at}.${key}`);
      return [key, watched(field, `${at}.${key}`)];
    });
    return new Proxy(Object.fromEntries(fields), {
      get: (target, key) => (unread.delete(`${at}.${String(key)}`), target[key]),
    });
  };
  try {
    Object.assign(new Model(object), { spec: watched(object.spec, 'spec') }).validate();
  } catch (error) {
    return [`${kind}: ${(error as Error).message}`];
  }
  return [...unread].map((field) => `${kind}: ${field} is unknown`);
}

const rendered: Record<string, KubernetesObject[]> = {};
const everything = () => Object.values(rendered).flat();
beforeAll(async () => {
  for (const [name, values] of Object.entries(VARIANTS)) rendered[name] = parseObjects(await renderText(values));
});

describe.each(Object.entries(VARIANTS))('%s', (name, values) => {
  test.each(['helm3', 'helm4'] as const)('%s lints it, and renders the same objects every time', async (helm) => {
    const [first, second, report] = await Promise.all([
      renderText(values, { helm }),
      renderText(values, { helm }),
      runHelm(['lint', '--strict', '--kube-version', OLDEST_KUBERNETES, CHART], values, { helm }),
    ]);
    expect(second).toBe(first);
    // The two differ in blank lines between objects.
    expect(parseObjects(first)).toEqual(rendered[name]);
    expect(report).toContain('0 chart(s) failed');
  });

  test('kube-linter finds nothing', async () => {
    expect(await lint(rendered[name]!)).toContain('No lint errors found');
  });

  test('no two objects have one name', () => {
    const names = rendered[name]!.map(({ kind, metadata }) => `${kind} ${metadata.namespace} ${metadata.name}`);
    expect(names).toEqual([...new Set(names)]);
  });
});

test.each([OLDEST_KUBERNETES, NEWEST_KUBERNETES])('every built-in kind is valid in Kubernetes %s', async (version) => {
  const distinct = new Map(everything().map((object) => [JSON.stringify(object), object]));
  const builtIn = [...distinct.values()].filter((object) => !isCustom(object));
  expect(await validate(builtIn, version)).toBe(builtIn.length);
});

test("every custom kind is valid by its project's schema", async () => {
  const custom = everything().filter(isCustom);
  expect((await Promise.all(custom.map(customFaults))).flat()).toEqual([]);
  expect(new Set(custom.map(({ kind }) => kind))).toEqual(
    new Set(['BackendTLSPolicy', 'Certificate', 'Cluster', 'HTTPRoute', 'PrometheusRule', 'ServiceMonitor']),
  );
});

test('every pod, hooks included, meets restricted Pod Security with a read-only root', () => {
  const pods = [
    ...ofKind(everything(), 'Pod'),
    ...['Deployment', 'Job'].flatMap((kind) => ofKind(everything(), kind).map(({ spec }) => spec.template)),
  ];
  expect(pods.length).toBeGreaterThan(2 * Object.keys(VARIANTS).length);
  for (const { spec } of pods) {
    expect(spec.securityContext).toMatchObject({
      runAsNonRoot: true,
      runAsUser: 1000,
      seccompProfile: { type: 'RuntimeDefault' },
    });
    expect(Object.keys(spec).filter((key) => /^host|^initContainers$/.test(key))).toEqual([]);
    for (const { name: _name, ...source } of spec.volumes ?? [])
      expect(['configMap', 'emptyDir', 'persistentVolumeClaim', 'secret']).toContain(Object.keys(source).join());
    for (const { securityContext } of spec.containers)
      expect(securityContext).toEqual({
        runAsNonRoot: true,
        allowPrivilegeEscalation: false,
        readOnlyRootFilesystem: true,
        capabilities: { drop: ['ALL'] },
      });
  }
});

test('each checker refuses an object that is wrong', async () => {
  const [deployment] = structuredClone(ofKind(rendered.production!, 'Deployment'));
  deployment!.spec.template.spec.containers[0].securityContext = { privileged: true, readOnlyRoot: true };
  await expect(validate([deployment!], NEWEST_KUBERNETES)).rejects.toThrow('readOnlyRoot');
  await expect(lint([deployment!])).rejects.toThrow('privileged');

  const [route] = ofKind(rendered.production!, 'HTTPRoute');
  const withSpec = (more: object) => customFaults({ ...route!, spec: { ...route!.spec, ...more } });
  expect(await withSpec({ hostname: 'a' })).toEqual(['HTTPRoute: spec.hostname is unknown']);
  expect(await withSpec({ hostnames: Array(17).fill('a') })).toEqual([expect.stringContaining('16')]);
});
