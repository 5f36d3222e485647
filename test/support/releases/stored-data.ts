import { join } from 'node:path';
import { expect } from 'vitest';
import { configured } from '../config.js';
import { startKubernetesApi } from '../kubernetes-api.js';
import { eventually } from '../processes.js';
import { startProxy } from '../tcp-proxy.js';
import { answersOf } from './answers.js';
import type { Build } from './build.js';
import { fill, PROBING } from './fill.js';
import type { Neighbours } from './neighbours.js';
import { type Home, serving } from './programs.js';
import { embeddedUrl, readTables } from './tables.js';

/** Links in answers would otherwise change with the port. */
export const SAME_URL = { FRONTDESK_PUBLIC_URL: 'https://frontdesk.test' };
/** They hold only what an open MCP stream has yet to send. */
const TRANSIENT_TABLES = new Set(['mcp_streams', 'mcp_replies']);

/** Has a release store a data folder, an export and a snapshot in `home`, and records what it makes of them. */
export async function storeData(release: Build, home: Home, neighbours: Neighbours) {
  const dataDir = join(home.path, 'data');
  const { tokens, webhookSecret } = await fillFolder(release, dataDir, home, neighbours);

  // Started again with nothing to probe, watch or embed, so that the data holds still.
  return serving(release, { ...SAME_URL, FRONTDESK_DATA_DIR: dataDir }, async (service) => {
    await home.run(release, 'export all.jsonl.gz', service.adminEnv);
    return {
      dataDir,
      exportFile: join(home.path, 'all.jsonl.gz'),
      tokens,
      webhookSecret,
      answers: await answersOf(service, tokens),
      tables: await readTables(embeddedUrl(dataDir)),
      snapshot: await takeSnapshot(release, embeddedUrl(dataDir), join(home.path, 'replica'), tokens),
    };
  });
}

export type StoredData = Awaited<ReturnType<typeof storeData>>;

async function fillFolder(release: Build, dataDir: string, home: Home, neighbours: Neighbours) {
  const kubernetes = await startKubernetesApi();
  kubernetes.apply('platform/library', { skills: [{ name: 'drain-node' }] });
  const env = {
    ...SAME_URL,
    ...PROBING,
    ...kubernetes.env(),
    ...configured({ domains: [{ org_id: 'cluster', namespaces: ['platform'] }], configmaps: {} }),
    FRONTDESK_DATA_DIR: dataDir,
    FRONTDESK_EMBEDDINGS: `${neighbours.url}/v1`,
  };
  return serving(release, env, async (service) => {
    const secrets = await fill(service, release, home, neighbours);
    await eventually(async () => {
      const tables = Object.entries(await readTables(embeddedUrl(dataDir)));
      const empty = tables.filter(([name, { rows }]) => rows.length === 0 && !TRANSIENT_TABLES.has(name));
      expect(
        empty.map(([name]) => name),
        'Tables that `fill` must give a row',
      ).toEqual([]);
    });
    return secrets;
  }).finally(() => kubernetes.stop());
}

/** The snapshot belongs to the database's address, where a proxy goes on refusing connections until `close`. */
async function takeSnapshot(release: Build, databaseUrl: string, dataDir: string, tokens: Record<string, string>) {
  const proxy = await startProxy(databaseUrl);
  const env = { ...SAME_URL, DATABASE_URL: proxy.url, FRONTDESK_DATA_DIR: dataDir };
  await serving(release, env, async () => {});
  proxy.cut();
  const answers = Object.entries(await serving(release, env, (service) => answersOf(service, tokens)));
  return { env, answers: Object.fromEntries(answers.filter(([, { status }]) => status !== 503)), close: proxy.close };
}
