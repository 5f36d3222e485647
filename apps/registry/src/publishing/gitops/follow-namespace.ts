import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../../platform/logging/logger.js';
import { backoffMs } from './backoff.js';
import { type Cluster, Expired } from './cluster.js';

/** A stream that lasted this long was a working one, however it ended. */
const STEADY_MS = 10_000;

/** Calls `onChange` whenever the namespace's ConfigMaps may have changed, until stopped. */
export async function followNamespace(
  cluster: Cluster,
  namespace: string,
  onChange: () => void,
  { log, signal }: { log: Logger; signal: AbortSignal },
): Promise<void> {
  let version: string | undefined;
  let failures = 0;
  let reported: string | undefined;
  do {
    const startedAt = Date.now();
    let heard = false;
    try {
      if (version === undefined) {
        version = await cluster.currentVersion(namespace);
        onChange();
      }
      await cluster.watch(namespace, version, ({ type, resourceVersion }) => {
        heard = true;
        reported = undefined;
        version = resourceVersion ?? version;
        if (type !== 'BOOKMARK') onChange();
      });
      reported = undefined;
    } catch (error) {
      if (signal.aborted) return;
      const { message } = error as Error;
      // Repeated failures also restart from a list, because a restored API server refuses a version from its future.
      if (error instanceof Expired || failures > 2) version = undefined;
      if (!(error instanceof Expired) && message !== reported)
        log.warn({ namespace }, `Cannot watch the ConfigMaps in ${namespace}, and will try again. ${message}`);
      reported = message;
    }
    failures = heard || Date.now() - startedAt > STEADY_MS ? 0 : failures + 1;
  } while (await sleep(backoffMs(failures), true, { signal }).catch(() => false));
}
