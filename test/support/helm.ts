import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { parseAllDocuments } from 'yaml';
import { packagePath } from '../../apps/registry/src/platform/runtime/package-files.js';

export const CHART = packagePath('charts/frontdesk');
export const OLDEST_KUBERNETES = '1.30.0';
export const EXAMPLES = ['evaluation', 'production', 'air-gapped'] as const;
export const exampleValues = (name: (typeof EXAMPLES)[number]) => packagePath(`deploy/values/${name}.yaml`);

export interface KubernetesObject {
  apiVersion: string;
  kind: string;
  metadata: { name: string; namespace?: string; labels: Record<string, string>; annotations?: Record<string, string> };
  [field: string]: any;
}

/** The paths of values files, and at most one object of values. Later ones win. */
export type Values = string | object | (string | object)[];

export interface RenderOptions {
  helm?: 'helm3' | 'helm4';
  release?: string;
  namespace?: string;
}

/** Runs a program that `.ci/install-chart-tools` put in `.cache`. A failure's message holds all that it printed. */
export function runChartTool(path: string, args: string[], input = ''): Promise<string> {
  const program = packagePath(`.cache/${path}`);
  if (!existsSync(program)) throw new Error(`${program} is missing. Run .ci/install-chart-tools.`);
  // No tool may find a real cluster.
  const env = { ...process.env, KUBECONFIG: '/dev/null' };
  return new Promise((resolve, reject) => {
    const child = execFile(program, args, { env, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      error ? reject(new Error(stdout + stderr || error.message)) : resolve(stdout),
    );
    child.stdin!.on('error', () => {}).end(input);
  });
}

export const ofKind = (objects: KubernetesObject[], kind: string) => objects.filter((object) => object.kind === kind);

export function runHelm(args: string[], values: Values, options: RenderOptions = {}): Promise<string> {
  const { helm = 'helm4', namespace = 'frontdesk' } = options;
  const layers = [values].flat();
  const objects = layers.filter((layer) => typeof layer !== 'string');
  if (objects.length > 1) throw new Error('Give at most one object of values.');
  const files = layers.flatMap((layer) => ['--values', typeof layer === 'string' ? layer : '-']);
  return runChartTool(`bin/${helm}`, [...args, '--namespace', namespace, ...files], JSON.stringify(objects[0]));
}

export function renderText(values: Values = [], options: RenderOptions = {}): Promise<string> {
  return runHelm(
    ['template', options.release ?? 'frontdesk', CHART, '--kube-version', OLDEST_KUBERNETES],
    values,
    options,
  );
}

export function parseObjects(text: string): KubernetesObject[] {
  return parseAllDocuments(text, { version: '1.1' }).flatMap((document) => {
    if (document.errors.length > 0) throw document.errors[0];
    return document.toJS() ?? [];
  });
}

/** What `helm template` gives, hooks and the test pod included. */
export async function render(values: Values = [], options: RenderOptions = {}): Promise<KubernetesObject[]> {
  return parseObjects(await renderText(values, options));
}
