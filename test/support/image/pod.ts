import assert from 'node:assert/strict';
import { chmodSync, chownSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { scratchFolder } from '../embedded.js';
import { freePort } from '../free-port.js';
import type { KubernetesObject } from '../helm.js';
import { send } from '../http.js';
import { type Container, type ContainerSpec, IS_ROOT, startContainer } from './container.js';
import type { Image } from './dockerfile.js';

/** By name and then key. */
export type Secrets = Record<string, Record<string, string>>;

export function startedInTest(spec: ContainerSpec): Container {
  const container = startContainer(spec);
  onTestFinished(async () => void (await container.stop('SIGKILL')));
  return container;
}

/** Fails at once, with what the container printed, if it ends first. */
export async function untilAnswers(container: Container, url: string) {
  const answers = async () => (await send(url).catch(() => undefined))?.status === 200;
  await vi.waitUntil(async () => !container.isRunning() || (await answers()), { timeout: 90_000, interval: 100 });
  if (!container.isRunning()) throw new Error(`The container ended early:\n${container.output()}`);
}

/** Does a kubelet's part for one release's pods. They share this machine's network, so each port is swapped for a free one. */
export class Kubelet {
  private readonly claims = new Map<string, string>();

  constructor(
    private readonly image: Image,
    private readonly objects: KubernetesObject[],
    private readonly secrets: Secrets = {},
  ) {}

  find(kind: string, name?: string): KubernetesObject {
    const found = this.objects.filter((object) => object.kind === kind && (!name || object.metadata.name === name));
    assert.equal(found.length, 1, `There must be one ${kind} ${name ?? ''}`);
    return found[0];
  }

  /** What an engine would be asked to run for the pod's one container. */
  specOf(pod: any): ContainerSpec {
    const [container, second] = pod.containers;
    assert(!second && !pod.initContainers && !container.envFrom, 'The pod has parts that this cannot start');
    const security = { ...pod.securityContext, ...container.securityContext };
    const env: Record<string, string> = {};
    const expand = (text: string) =>
      text.replaceAll(/\$\$|\$\((\w+)\)/g, (all, name) => (name ? (env[name] ?? all) : '$'));
    for (const { name, value, valueFrom } of container.env ?? []) {
      const { secretKeyRef } = valueFrom ?? {};
      env[name] = valueFrom ? valueIn(this.secrets[secretKeyRef.name], secretKeyRef.key) : expand(value);
    }
    const args = container.args?.map(expand) ?? (container.command ? [] : this.image.cmd);
    return {
      root: this.image.root,
      command: [...(container.command?.map(expand) ?? this.image.entrypoint), ...args],
      env: { ...this.image.env, ...env },
      workdir: container.workingDir ?? this.image.workdir,
      user: security.runAsUser === undefined ? this.image.user : `${security.runAsUser}:${security.runAsGroup ?? 0}`,
      readOnlyRoot: security.readOnlyRootFilesystem === true,
      mounts: (container.volumeMounts ?? []).map(({ name, mountPath, readOnly }: any) => {
        const volume = pod.volumes.find((one: any) => one.name === name);
        return { source: this.folderOf(volume, security.fsGroup), target: mountPath, readOnly };
      }),
    };
  }

  /** Starts the Deployment's pod, and waits for its probes. */
  async deploy() {
    const { metadata, spec: pod } = this.find('Deployment').spec.template;
    const [{ ports, startupProbe, readinessProbe, livenessProbe }] = pod.containers;
    const spec = this.specOf(pod);
    assert.equal(spec.env.FRONTDESK_BIND, '0.0.0.0');
    spec.env.FRONTDESK_BIND = '127.0.0.1';
    const swapped = new Map<string | number, number>();
    for (const { name, containerPort } of ports) {
      assert(this.image.ports.includes(containerPort), `The image does not expose ${containerPort}`);
      const port = await freePort();
      swapped.set(name, port).set(containerPort, port);
    }
    for (const name of ['PORT', 'FRONTDESK_HEALTH_PORT']) {
      assert(swapped.has(Number(spec.env[name])), `${name} is no port of the container`);
      spec.env[name] = String(swapped.get(Number(spec.env[name])));
    }

    const container = startedInTest(spec);
    const urlOf = ({ httpGet }: any) =>
      `${httpGet.scheme ?? 'http'}://127.0.0.1:${swapped.get(httpGet.port)}${httpGet.path}`;
    for (const probe of [startupProbe, readinessProbe, livenessProbe]) await untilAnswers(container, urlOf(probe));
    return {
      ...container,
      spec,
      readinessUrl: urlOf(readinessProbe),
      livenessUrl: urlOf(livenessProbe),
      /** Where an address in the cluster leads, by the Service that it names. */
      reach: (address: string) => {
        const { protocol, hostname, port } = new URL(address);
        const { spec: service } = this.find('Service', /^([\w-]+)\.frontdesk\.svc$/.exec(hostname)![1]);
        for (const [label, value] of Object.entries(service.selector)) assert.equal(metadata.labels[label], value);
        const wanted = Number(port || (protocol === 'https:' ? 443 : 80));
        const { targetPort } = service.ports.find((one: any) => one.port === wanted);
        return `${protocol}//127.0.0.1:${swapped.get(targetPort)}`;
      },
    };
  }

  private folderOf({ emptyDir, persistentVolumeClaim, secret, configMap }: any, fsGroup?: number): string {
    if (emptyDir) return writable(0o2777, fsGroup);
    if (persistentVolumeClaim) {
      const { name } = this.find('PersistentVolumeClaim', persistentVolumeClaim.claimName).metadata;
      if (!this.claims.has(name)) this.claims.set(name, writable(0o2775, fsGroup));
      return this.claims.get(name)!;
    }
    const data = secret ? this.secrets[secret.secretName] : this.find('ConfigMap', configMap.name).data;
    const items = (secret ?? configMap).items ?? Object.keys(data).map((key) => ({ key, path: key }));
    // Behind links, as a kubelet lays them out.
    const folder = scratchFolder(0o755);
    mkdirSync(join(folder, '..first'));
    symlinkSync('..first', join(folder, '..data'));
    for (const { key, path } of items) {
      writeFileSync(join(folder, '..first', path), valueIn(data, key));
      symlinkSync(join('..data', path), join(folder, path));
    }
    return folder;
  }
}

function writable(mode: number, fsGroup?: number) {
  const folder = scratchFolder();
  if (IS_ROOT) chownSync(folder, 0, fsGroup ?? 0);
  chmodSync(folder, mode);
  return folder;
}

function valueIn(data: Record<string, string> | undefined, key: string) {
  if (data?.[key] === undefined) throw new Error(`The pod needs the key ${key}, which is not there`);
  return data[key];
}
