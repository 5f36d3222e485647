import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startEmbeddedPostgres } from '../../apps/registry/src/platform/database/embedded/embedded-postgres.js';
import { apiAt } from './api.js';
import { postmasterPid, scratchFolder } from './embedded.js';
import { freePort } from './free-port.js';
import { startNginx } from './nginx.js';
import { startRedis } from './redis.js';
import { type Service, spawnService } from './service-process.js';
import { startProxy } from './tcp-proxy.js';

/** Three replicas behind nginx, on one Postgres and one Redis. Each is a process that a test can kill. */
export async function startCluster(env: Record<string, string> = {}) {
  const dataDir = scratchFolder();
  const postgres = await startEmbeddedPostgres({ dataDir });
  onTestFinished(() => postgres.stop());
  const [queries, notifications] = [await startProxy(postgres.url), await startProxy(postgres.url)];
  onTestFinished(() => [queries, notifications].forEach((proxy) => proxy.close()));
  let redis = await startRedis();
  onTestFinished(() => redis.stop());

  const ports = [await freePort(), await freePort(), await freePort()];
  // It retries only what did not connect or broke off, so a replica's 5xx reaches the client.
  const nginx = await startNginx(
    (port) => `
      upstream replicas { ${ports.map((each) => `server 127.0.0.1:${each} max_fails=0;`).join(' ')} keepalive 8; }
      server { listen 127.0.0.1:${port}; error_log stderr crit; location / {
        proxy_pass http://replicas; proxy_http_version 1.1;
        proxy_set_header Connection ""; proxy_set_header Host $http_host;
      } }`,
  );
  onTestFinished(() => nginx.stop());
  const url = `http://127.0.0.1:${nginx.port}`;

  const folder = scratchFolder();
  const replicas: Service[] = [];
  onTestFinished(async () => void (await Promise.all(replicas.map((replica) => replica.stop('SIGKILL')))));
  const startReplica = async (index: number) => {
    replicas[index] = await spawnService({
      PORT: String(ports[index]),
      FRONTDESK_PUBLIC_URL: url,
      DATABASE_URL: queries.url,
      DATABASE_DIRECT_URL: notifications.url,
      REDIS_URL: redis.url,
      FRONTDESK_DATA_DIR: join(folder, `replica-${index}`),
      ...env,
    });
  };
  await Promise.all([0, 1, 2].map(startReplica));

  return {
    front: apiAt(url),
    databaseUrl: postgres.url,
    replicas,
    startReplica,
    notifications,
    /** Its supervisor restarts it at once, so the ways to it stay shut until `revivePostgres`. */
    killPostgres() {
      process.kill(postmasterPid(dataDir), 'SIGKILL');
      for (const proxy of [queries, notifications]) proxy.cut();
    },
    revivePostgres: () => [queries, notifications].forEach((proxy) => proxy.restore()),
    killRedis: () => redis.stop(),
    reviveRedis: async () => (redis = await startRedis(Number(new URL(redis.url).port))),
  };
}
