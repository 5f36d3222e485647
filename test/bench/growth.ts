import { DOCUMENT } from '../support/api.js';
import { hostOf } from './fixtures.js';
import { inParallel, type Lab, peakMegabytes } from './lab.js';
import { type Figure, median, timed, whole } from './report.js';

export async function growth(lab: Lab): Promise<Figure[]> {
  const [few, many] = [await footprint(lab, 1000), await footprint(lab, 10_000)];
  const { peakMegabytes: publishing } = await lab.databaseWith(10_000);
  return [
    {
      measure: 'Peak memory with 10,000 domains, MB',
      value: Math.max(many.megabytes, publishing),
      detail: `${whole(many.megabytes)} after serving all; ${whole(publishing)} while publishing all`,
      // These domains hold 100,000 tools, so the target is that of a service with their search index.
      atMost: 600,
    },
    {
      measure: 'Start-up with 10,000 domains, against 1,000',
      value: many.startMs / few.startMs,
      detail: `${whole(many.startMs)} and ${whole(few.startMs)} ms`,
      atMost: 10,
    },
    {
      measure: 'Memory with 10,000 domains, against 1,000',
      value: many.megabytes / few.megabytes,
      detail: `${whole(many.megabytes)} and ${whole(few.megabytes)} MB`,
      atMost: 10,
    },
  ];
}

async function footprint(lab: Lab, domains: number) {
  await lab.databaseWith(domains);
  const starts: number[] = [];
  for (let round = 0; round < 3; round++) {
    starts.push(await timed(() => lab.serviceWith(domains)));
    await lab.stopServers();
  }
  const service = await lab.serviceWith(domains);
  for (const encoding of ['identity', 'gzip']) {
    const headers = { 'accept-encoding': encoding };
    await inParallel(domains, (team) => service.call('GET', DOCUMENT, { host: hostOf(team), headers }));
  }
  return { startMs: median(starts), megabytes: peakMegabytes(service.pid) };
}
