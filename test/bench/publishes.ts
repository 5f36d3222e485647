import { DOCUMENT } from '../support/api.js';
import type { Service } from '../support/service-process.js';
import { hostOf, orgIdOf, teamManifest } from './fixtures.js';
import type { Lab } from './lab.js';
import { type Figure, median, percentile, timed, whole } from './report.js';

export async function publishes(lab: Lab): Promise<Figure[]> {
  const small = await lab.serviceWith(10);
  const large = await lab.serviceWith(10_000);
  const times = { small: [] as number[], large: [] as number[] };
  for (let edition = 1; edition <= 200; edition++) {
    times.small.push(await timed(() => publishEdition(small, edition)));
    times.large.push(await timed(() => publishEdition(large, edition)));
  }
  const [few, many] = [median(times.small), median(times.large)];
  const detail = `${many.toFixed(1)} and ${few.toFixed(1)} ms`;
  return [
    { measure: 'One publish with 10,000 domains, against 10', value: many / few, detail, atMost: 2 },
    await readsDuringLargePublish(small),
  ];
}

async function publishEdition(service: Service, edition: number) {
  const team = edition % 10;
  const reply = await service.publish(orgIdOf(team), teamManifest(team, edition), { query: `host=${hostOf(team)}` });
  if (reply.status !== 201) throw new Error(reply.text);
}

async function readsDuringLargePublish(service: Service): Promise<Figure> {
  const skills = Array.from(
    { length: 10_000 },
    (_, n) => `  - name: s${n}\n    description: ${'words '.repeat(62)}${n}`,
  );
  const state = { publishing: true };
  const publishTime = timed(async () => {
    const reply = await service
      .publish('huge', `skills:\n${skills.join('\n')}`)
      .finally(() => (state.publishing = false));
    if (reply.status !== 201) throw new Error(reply.text);
  });
  const waits: number[] = [];
  while (state.publishing) waits.push(await timed(() => service.call('GET', DOCUMENT, { host: hostOf(0) })));
  const [slowest, total] = [percentile(waits, 1), await publishTime];
  await service.admin('DELETE', '/v1/domains/huge');
  return {
    measure: 'Slowest read during a 4 MB publish, against that publish',
    value: slowest / total,
    detail: `${whole(slowest)} and ${whole(total)} ms; 99% of reads within ${percentile(waits, 0.99).toFixed(1)} ms`,
  };
}
