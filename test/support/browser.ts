import { mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from './chromium.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
const DESKTOP = { width: 1280, height: 800 };
const PHONE = { width: 375, height: 740 };

/** Call it at the top of a file. The function that it returns opens a page in a fresh profile, for one test. */
export function useBrowser() {
  let launched: ReturnType<typeof launchChromium> | undefined;
  afterAll(async () => (await launched)?.close());

  /** The test fails if the page throws, breaks its policy, opens an alert or asks an origin that is not `allowed`. */
  return async function open(
    url: string,
    options: { token?: string; allowed?: string[] } & BrowserContextOptions = {},
  ) {
    const { token, allowed = [], ...contextOptions } = options;
    const context = await (
      await (launched ??= launchChromium())
    ).newContext({
      viewport: DESKTOP,
      reducedMotion: 'reduce',
      permissions: ['clipboard-read', 'clipboard-write'],
      ...contextOptions,
    });
    context.setDefaultTimeout(20_000);
    const page = await context.newPage();
    const faults = watchForFaults(page, [new URL(url).origin, ...allowed]);
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    if (token) await signIn(page, url, token);
    else await page.goto(url);
    return page;
  };
}

async function signIn(page: Page, url: string, token: string) {
  const { origin, pathname, search } = new URL(url);
  await page.goto(`${origin}/sign-in?${new URLSearchParams({ next: pathname + search })}`);
  await page.getByLabel('API token').fill(token);
  await page.keyboard.press('Enter');
  await page.waitForURL((now) => now.pathname !== '/sign-in');
}

function watchForFaults(page: Page, origins: string[]) {
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(`threw ${error.stack}`));
  page.on('dialog', (dialog) => (faults.push(`alerted ${dialog.message()}`), dialog.dismiss()));
  page.on('console', (message) => {
    if (/Content Security Policy|Trusted(HTML|Script)/.test(message.text())) faults.push(message.text());
  });
  page.on('request', (request) => {
    if (!origins.includes(new URL(request.url()).origin)) faults.push(`asked ${request.url()}`);
  });
  return faults;
}

/** Resolves when nothing on the page is loading. */
export async function settled(page: Page) {
  await page.locator('h1').waitFor();
  await page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
}

export function clipboardOf(page: Page) {
  return page.evaluate(() => navigator.clipboard.readText());
}

/**
 * Checks the page as it stands, in both themes: no serious axe finding, and no sideways scrolling on a phone.
 * With SCREENSHOTS set to a folder, it saves pictures of both widths there.
 */
export async function expectSound(page: Page, name: string) {
  await settled(page);
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(AXE);
  const found: string[] = [];
  for (const [colorScheme, viewport] of [
    ['dark', PHONE],
    ['light', DESKTOP],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize(viewport);
    found.push(...(await page.evaluate(findFaults)).map((fault) => `${colorScheme}: ${fault}`));
    const folder = process.env.SCREENSHOTS;
    if (!folder) continue;
    mkdirSync(folder, { recursive: true });
    await page.screenshot({ path: join(folder, `${name}-${viewport.width}.png`), fullPage: true, caret: 'initial' });
  }
  expect(found, name).toEqual([]);
}

async function findFaults() {
  const { violations } = await (window as any).axe.run({ resultTypes: ['violations'], preload: false });
  const faults: string[] = violations
    .filter(({ impact }: any) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }: any) =>
      nodes.slice(0, 3).map((node: any) => `${id} at ${node.html} ${node.failureSummary}`),
    );
  const { scrollWidth, clientWidth } = document.documentElement;
  return scrollWidth > clientWidth ? [...faults, `the page is ${scrollWidth} wide in ${clientWidth}`] : faults;
}
