import { setTimeout } from 'node:timers/promises';
import { startMcpServer } from '../support/mcp-server.js';
import { spawnService } from '../support/service-process.js';
import type { Lab } from './lab.js';
import { type Figure, median, timed } from './report.js';

const INTERVAL_MS = 2000;
const SERVERS = 20;

/** How soon a document shows that a real server has stopped, and that it is back, wherever in the interval that falls. */
export async function detection(lab: Lab): Promise<Figure[]> {
  const env = { DATABASE_URL: await lab.emptyDatabase(), FRONTDESK_PROBE_SECONDS: String(INTERVAL_MS / 1000) };
  const service = lab.own(await spawnService(env));

  async function outage(index: number) {
    const server = lab.own(await startMcpServer());
    const until = async (status: string) => {
      while ((await service.document(`team-${index}`)).json.mcp_servers.s.status !== status) await setTimeout(50);
    };
    await service.publish(`team-${index}`, { visibility: 'public', mcp_servers: { s: { endpoint: server.url } } });
    await until('up');
    await setTimeout(INTERVAL_MS * (1 + index / SERVERS));
    const down = await timed(() => server.stop().then(() => until('down')));
    await setTimeout((INTERVAL_MS * index) / SERVERS);
    return { down, up: await timed(() => server.restart().then(() => until('up'))) };
  }

  const outages = await Promise.all(Array.from({ length: SERVERS }, (_, index) => outage(index)));
  const slowest = (key: 'down' | 'up') => {
    const intervals = outages.map((times) => times[key] / INTERVAL_MS);
    return {
      value: Math.max(...intervals),
      detail: `the slowest of ${SERVERS}; median ${median(intervals).toFixed(2)}`,
    };
  };
  return [
    { measure: 'Intervals until a stopped server is `down`', ...slowest('down'), atMost: 3 },
    { measure: 'Intervals until it is `up` again', ...slowest('up'), atMost: 2 },
  ];
}
