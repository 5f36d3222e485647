import { execFile } from 'node:child_process';
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { packagePath } from '../../apps/registry/src/platform/runtime/package-files.js';
import type { Service } from '../support/service-process.js';
import type { Lab } from './lab.js';
import { type Figure, median, timed, whole } from './report.js';

const ROUNDS = 5;
const BIN = packagePath('dist/apps/cli/src/main.js');

export async function docs(lab: Lab): Promise<Figure[]> {
  const service = await lab.serviceOn(await lab.emptyDatabase());
  const times = { 1: [] as number[], 100: [] as number[], 1000: [] as number[] };
  let folder = '';
  for (let round = 0; round < ROUNDS; round++) {
    for (const pages of [1, 100, 1000] as const) {
      const orgId = `docs-${pages}-${round}`;
      folder = writeTeam(join(lab.folder, orgId), orgId, pages);
      times[pages].push(await timed(() => publish(service, folder).then(() => findLastPage(service, orgId, pages))));
    }
  }
  const [one, few, many] = [median(times[1]), median(times[100]), median(times[1000])];

  appendFileSync(join(folder, 'docs', pathOf(500)), '\nOne more sentence.\n');
  const { files } = await publish(service, folder);
  return [
    {
      measure: 'Publishing 1,000 pages until they are found, against 100',
      value: many / few,
      detail: `${whole(many)} and ${whole(few)} ms; one page takes ${whole(one)} ms`,
      atMost: 12,
    },
    { measure: 'Files uploaded after one edit', value: files.uploaded, detail: `of ${whole(files.total)}`, atMost: 1 },
  ];
}

const pathOf = (page: number) => `part-${page % 20}/page-${page}.md`;

/** Pages of about 4 KB with five sections each, whose words are as unevenly spread as a language's. */
function writeTeam(folder: string, orgId: string, pages: number) {
  let state = 1;
  const word = () =>
    `w${Math.floor(20_000 ** ((state = (state * 48_271) % 2_147_483_647) / 2_147_483_647)).toString(36)}`;
  const words = (count: number) => Array.from({ length: count }, word).join(' ');
  const section = () => `## ${words(3)}\n\n${words(80)}.\n\n${words(80)}.\n\n\`\`\`sh\n${words(8)}\n\`\`\`\n\n`;
  for (let page = 0; page < pages; page++) {
    const file = join(folder, 'docs', pathOf(page));
    mkdirSync(dirname(file), { recursive: true });
    const sections = Array.from({ length: 5 }, section).join('');
    writeFileSync(file, `---\ntitle: Page ${page}\n---\n\n${words(30)}.\n\n${sections}The mark is needle${page}x.\n`);
  }
  writeFileSync(join(folder, 'library.yaml'), `org_id: ${orgId}\ndocs: [{ name: manual, path: ./docs }]\n`);
  return folder;
}

async function publish(service: Service, cwd: string) {
  const env = { ...process.env, FRONTDESK_URL: service.url, FRONTDESK_TOKEN: service.adminToken };
  return JSON.parse((await promisify(execFile)(process.execPath, [BIN, 'publish', '--json'], { cwd, env })).stdout);
}

async function findLastPage(service: Service, orgId: string, pages: number) {
  const { json, text } = await service.admin('GET', `/v1/search?q=needle${pages - 1}x+org:${orgId}`);
  if (!json.results[0]?.id.includes(pathOf(pages - 1))) throw new Error(`The last page was not found: ${text}`);
}
