import type { Page } from 'playwright-core';
import { launchChromium, scriptBytesOf } from '../support/chromium.js';
import { orgIdOf } from './fixtures.js';
import type { Lab } from './lab.js';
import { type Figure, median, timed, whole } from './report.js';

const ROUNDS = 15;

/** What a visitor does in a fresh profile, in order. Each ends when its result is on the screen. */
const STEPS: Record<string, (page: Page, url: string, round: number) => Promise<unknown>> = {
  'Opening the list of teams': async (page, url) => {
    await page.goto(url);
    await page.waitForFunction(() => document.querySelector('.team-card'));
  },
  'Finding a team by typing': async (page, _url, round) => {
    const name = orgIdOf(50 + round);
    await page.locator('#search').fill(name);
    await page.waitForFunction((wanted) => document.querySelector('.result a')?.textContent === wanted, name);
  },
  'Opening the overview': async (page) => {
    await page.locator('nav a[href="/overview"]').click();
    await page.waitForFunction(() => document.querySelector('.total'));
  },
};

export async function web(lab: Lab): Promise<Figure[]> {
  const services = [await lab.serviceWith(10_000), await lab.serviceWith(100)];
  for (const service of services) await service.call('GET', '/v1/search?q=team');
  const browser = await launchChromium();
  lab.own({ stop: () => browser.close() });

  const times = Object.keys(STEPS).map(() => services.map((): number[] => []));
  let scriptBytes = 0;
  for (let round = 0; round < ROUNDS; round++) {
    for (const [side, { url }] of services.entries()) {
      const page = await browser.newPage();
      for (const [index, step] of Object.values(STEPS).entries()) {
        times[index][side].push(await timed(() => step(page, url, round)));
        if (index === 0) scriptBytes = await scriptBytesOf(page);
      }
      await page.close();
    }
  }
  return [
    { measure: "The first page's script, KB", value: scriptBytes / 1000, detail: 'with Brotli', atMost: 150 },
    ...Object.keys(STEPS).map((name, index) => {
      const [many, few] = times[index].map(median);
      const detail = `${whole(many)} and ${whole(few)} ms`;
      return { measure: `${name} with 10,000 teams, against 100`, value: many / few, detail };
    }),
  ];
}
