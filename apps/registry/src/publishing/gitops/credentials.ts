import { delimiter } from 'node:path';
import type { KubeConfig } from '@kubernetes/client-node';
import type { KubernetesAccess } from '../../platform/settings/settings.js';

/** Avoids the client's `loadFromDefault`, which falls back to ~/.kube/config and then to localhost:8080. */
export function loadCredentials(Config: typeof KubeConfig, { kubeconfig, root }: KubernetesAccess): KubeConfig {
  const config = new Config();
  if (kubeconfig === undefined) config.loadFromCluster(root);
  for (const path of kubeconfig?.split(delimiter).filter(Boolean) ?? []) {
    const part = new Config();
    try {
      part.loadFromFile(path);
    } catch (cause) {
      // The parser's own message quotes the file, which holds credentials.
      const { code = 'it is not a valid kubeconfig' } = cause as NodeJS.ErrnoException;
      throw new Error(`KUBECONFIG: cannot read ${path} (${code})`, { cause });
    }
    config.mergeConfig(part, Boolean(config.getCurrentContext()));
  }
  if (!config.getCurrentCluster()) throw new Error('KUBECONFIG: its current-context names no cluster');
  return config;
}
