import type { Agent } from 'node:http';
import type * as Kubernetes from '@kubernetes/client-node';
import { withTimeLimit } from '../../platform/runtime/time-limit.js';
import type { KubernetesAccess } from '../../platform/settings/settings.js';
import { loadCredentials } from './credentials.js';

const PAGE_SIZE = 50;
const REQUEST_MS = 30_000;
const WATCH_SECONDS = 300;

export type ConfigMap = Kubernetes.V1ConfigMap;

export interface WatchEvent {
  type: string;
  resourceVersion?: string;
}

/** The API server no longer has the history that a request builds on. */
export class Expired extends Error {}

/** The labelled ConfigMaps of a cluster, through the official client. */
export class Cluster {
  private credentials?: Kubernetes.KubeConfig;

  private constructor(
    private readonly client: typeof Kubernetes,
    private readonly access: KubernetesAccess,
    private readonly labelSelector: string,
    private readonly stop: AbortSignal,
  ) {}

  /** The client takes much memory, so it is loaded only here. */
  static async open(access: KubernetesAccess, labelSelector: string, stop: AbortSignal): Promise<Cluster> {
    if (access.kubeconfig === undefined && !access.inCluster)
      throw new Error('Frontdesk is not in a pod (KUBERNETES_SERVICE_HOST is not set), and KUBECONFIG is not set.');
    const client = await import('@kubernetes/client-node').catch((cause: NodeJS.ErrnoException) => {
      if (cause.code !== 'ERR_MODULE_NOT_FOUND') throw cause;
      throw new Error('@kubernetes/client-node is missing. Install Frontdesk with its optional dependencies.', {
        cause,
      });
    });
    return new Cluster(client, access, labelSelector, stop);
  }

  /** All of them as they are now, or an error: never a part. */
  async list(namespace: string): Promise<ConfigMap[]> {
    const items: ConfigMap[] = [];
    let next: string | undefined;
    do {
      const page = await this.page(namespace, PAGE_SIZE, next);
      items.push(...page.items);
      next = page.next;
    } while (next);
    return items;
  }

  /** Where a watch can start. */
  async currentVersion(namespace: string): Promise<string> {
    return (await this.page(namespace, 1)).resourceVersion;
  }

  /** Resolves when the stream ends. */
  watch(namespace: string, resourceVersion: string, onEvent: (event: WatchEvent) => void): Promise<void> {
    const path = `/api/v1/namespaces/${namespace}/configmaps`;
    const { labelSelector } = this;
    const query = { labelSelector, resourceVersion, allowWatchBookmarks: true, timeoutSeconds: WATCH_SECONDS };
    return this.request(namespace, WATCH_SECONDS * 1000 + REQUEST_MS, (credentials, signal) => {
      const watch = new this.client.Watch(abortable(credentials, signal));
      return new Promise((resolve, reject) => {
        const hear = (type: string, object?: { metadata?: Kubernetes.V1ObjectMeta; code?: number }): void => {
          if (type === 'ERROR') reject({ code: object?.code, body: object });
          else onEvent({ type, resourceVersion: object?.metadata?.resourceVersion });
        };
        signal.addEventListener('abort', () => reject(signal.reason));
        watch.watch(path, query, hear, (error) => (error ? reject(error) : resolve())).catch(reject);
      });
    });
  }

  private page(
    namespace: string,
    limit: number,
    after?: string,
  ): Promise<{ items: ConfigMap[]; resourceVersion: string; next?: string }> {
    return this.request(namespace, REQUEST_MS, async (credentials, signal) => {
      const withSignal: Kubernetes.ObservableMiddleware = {
        pre: (request) => {
          request.setSignal(signal);
          return new this.client.Observable(Promise.resolve(request));
        },
        post: (response) => new this.client.Observable(Promise.resolve(response)),
      };
      // With no resourceVersion, the answer is current rather than from a cache that may lag.
      const query = { namespace, labelSelector: this.labelSelector, limit, _continue: after };
      const { items, metadata } = await credentials
        .makeApiClient(this.client.CoreV1Api)
        .listNamespacedConfigMap(query, { middleware: [withSignal], middlewareMergeStrategy: 'append' });
      // Another server that answers 200, such as a proxy, must not be mistaken for an empty namespace.
      if (!Array.isArray(items) || !metadata?.resourceVersion)
        throw new Error('The answer is not a list of ConfigMaps');
      return { items, resourceVersion: metadata.resourceVersion, next: metadata['_continue'] };
    });
  }

  private request<T>(
    namespace: string,
    limitMs: number,
    send: (credentials: Kubernetes.KubeConfig, signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    return withTimeLimit(limitMs, this.stop, async (signal) => {
      try {
        this.credentials ??= loadCredentials(this.client.KubeConfig, this.access);
        return await send(this.credentials, signal);
      } catch (error) {
        // The token or the authority may have been rotated.
        this.credentials = undefined;
        throw signal.aborted ? new Error('The API server did not answer in time') : explain(error, namespace);
      }
    });
  }
}

/** The client's `Watch` cannot be ended before the server has answered, except by closing its agent's sockets. */
function abortable(credentials: Kubernetes.KubeConfig, signal: AbortSignal): Kubernetes.KubeConfig {
  const applyToFetchOptions: Kubernetes.KubeConfig['applyToFetchOptions'] = async (options) => {
    const applied = await credentials.applyToFetchOptions(options);
    signal.throwIfAborted();
    signal.addEventListener('abort', () => (applied.agent as Agent).destroy());
    return applied;
  };
  return Object.assign(Object.create(credentials) as Kubernetes.KubeConfig, { applyToFetchOptions });
}

function explain(error: unknown, namespace: string): unknown {
  const { code, statusCode = code, path, body } = error as Record<string, unknown>;
  if (code === 'ENOENT' && String(path).includes('/serviceaccount/'))
    return new Error(`${String(path)} is missing. The pod needs automountServiceAccountToken: true.`);
  if (typeof statusCode !== 'number') return error;
  if (statusCode === 410) return new Expired('The API server answered 410: the list or watch has expired');
  if (statusCode === 401) return new Error('The API server answered 401: it does not accept the credentials');
  if (statusCode === 403)
    return new Error(`The API server answered 403: it takes a Role in ${namespace} that may list and watch configmaps`);
  const said = typeof body === 'string' ? body : JSON.stringify(body ?? '');
  return new Error(`The API server answered ${statusCode}: ${said.slice(0, 300)}`);
}
