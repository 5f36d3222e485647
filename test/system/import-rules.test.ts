import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import configuration from '../../.dependency-cruiser.js';
import { packagePath } from '../../apps/registry/src/platform/runtime/package-files.js';
import { scratchFolder } from '../support/embedded.js';

const PARTS = ['manifest', 'formats', 'search', 'outbound', 'client'].map((name) => `libs/${name}`);
PARTS.push('apps/registry', 'apps/cli', 'apps/web', 'test/support');

const REGISTRY = 'apps/registry/src';
const CLI = 'apps/cli/src';
/** The files that the cases import, besides each part's index. */
const TARGETS = [
  ...['app', 'auth', 'peers', 'platform', 'publishing', 'search', 'state'].map((name) => `${REGISTRY}/${name}/a.ts`),
  ...['app', 'shared', 'use'].map((name) => `${CLI}/${name}/a.ts`),
  `${REGISTRY}/state/catalog/catalog-store.ts`,
];

/** Each rule, with a folder and a line that breaks the rule there. */
const FORBIDDEN: [rule: string, folder: string, source: string][] = [
  ['no-cycles', 'libs/manifest/src', "import './ring.js';"],
  ['imports-resolve', 'apps/cli/src', "import './missing.js';"],
  ['manifest-imports-nothing-of-ours', 'libs/manifest/src', "import type { Shape } from '#formats';"],
  ['content-imports-manifest', 'libs/content/src', "import '#formats';"],
  ['formats-imports-manifest', 'libs/formats/src', "import '#client';"],
  ['peers-imports-manifest-formats', 'libs/peers/src', "import '#client';"],
  ['scan-imports-manifest-content', 'libs/scan/src', "import '#formats';"],
  ['search-imports-manifest', 'libs/search/src', "import '#formats';"],
  ['outbound-imports-manifest', 'libs/outbound/src', "import '#formats';"],
  ['mcp-imports-manifest-client', 'libs/mcp/src', "import '#formats';"],
  ['client-imports-only-types', 'libs/client/src', "import { value } from '#manifest';"],
  [
    'client-imports-only-types',
    'libs/client/src',
    "import type { Shape } from '#manifest'; export * from '#manifest';",
  ],
  ['libs-import-no-apps', 'libs/formats/src', "import '#registry';"],
  ['libs-import-no-framework', 'libs/manifest/src', "import '@nestjs/common';"],
  ['libs-import-no-framework', 'libs/search/src', "import '@prisma/adapter-pg';"],
  ['registry-imports-no-other-app', 'apps/registry/src', "import '../../cli/src/index.js';"],
  ['cli-imports-registry-lazily', 'apps/cli/src', "import { value } from '#registry';"],
  ['cli-imports-registry-lazily', 'apps/cli/src', "await import('#registry'); export * from '#registry';"],
  ['platform-imports-only-layers-below', `${REGISTRY}/platform`, "import type { Shape } from '../state/a.js';"],
  ['state-imports-only-layers-below', `${REGISTRY}/state`, "import '../auth/a.js';"],
  ['auth-imports-only-layers-below', `${REGISTRY}/auth`, "import '../publishing/a.js';"],
  ['features-import-no-feature', `${REGISTRY}/search`, "import '../publishing/a.js';"],
  ['features-import-no-feature', `${REGISTRY}/brand-new`, "import '../app/a.js';"],
  ['events-imports-publishing', `${REGISTRY}/events`, "import '../search/a.js';"],
  ['mcp-imports-discovery-proposals-publishing-search', `${REGISTRY}/mcp`, "import '../peers/a.js';"],
  ['features-read-views', `${REGISTRY}/peers`, "import '../state/catalog/catalog-store.js';"],
  ['sockets-stay-in-outbound-and-connections', `${REGISTRY}/search`, "import { get } from 'node:https';"],
  ['sockets-stay-in-outbound-and-connections', `${REGISTRY}/platform`, "import { connect } from 'node:net';"],
  ['commands-import-only-shared', `${CLI}/check`, "import '../use/a.js';"],
  ['commands-import-only-shared', `${CLI}/shared`, "import '../app/a.js';"],
  ['cli-imports-no-web', 'apps/cli/src', "import '../../web/src/index.js';"],
  ['web-imports-client', 'apps/web/src', "import '#manifest';"],
  ['product-imports-only-what-ships', 'apps/registry/src', "import '../../../test/support/src/index.js';"],
  ['product-imports-only-declared-packages', 'apps/registry/src', "import 'fast-check';"],
];

const ALLOWED: [folder: string, source: string][] = [
  ['libs/formats/src', "import { value } from '#manifest'; import 'zod';"],
  ['libs/client/src', "import type { Shape } from '#manifest';"],
  ['apps/registry/src', "import '#formats'; import '@nestjs/common';"],
  ['apps/cli/src', "import '#client'; await import('#registry');"],
  ['apps/web/src', "import '#client';"],
  [`${REGISTRY}/app`, "import '../search/a.js'; import '../peers/a.js'; import 'node:http';"],
  [`${REGISTRY}/search`, "import './a.js'; import '../auth/a.js'; import type { IncomingMessage } from 'node:http';"],
  [`${REGISTRY}/events`, "import '../publishing/a.js';"],
  [`${REGISTRY}/state`, "import './catalog/catalog-store.js'; import '../platform/a.js';"],
  [`${REGISTRY}/platform/connections`, "import 'node:net';"],
  [`${CLI}/use`, "import './a.js'; import '../shared/a.js';"],
];

/** Runs the checker on a miniature of the repository, and returns each finding as "rule file". */
function check(files: Record<string, string>): string[] {
  const root = scratchFolder();
  for (const name of ['package.json', '.dependency-cruiser.js']) cpSync(packagePath(name), join(root, name));
  symlinkSync(packagePath('node_modules'), join(root, 'node_modules'));
  const paths = [...PARTS.map((part) => `${part}/src/index.ts`), ...TARGETS];
  const targets = paths.map((path) => [path, 'export const value = 1; export type Shape = 1;']);
  for (const [path, source] of Object.entries<string>({ ...Object.fromEntries(targets), ...files })) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), source);
  }
  const script = packagePath('scripts/check-imports.js');
  const { status, stdout, stderr } = spawnSync(process.execPath, [script], { cwd: root, encoding: 'utf8' });
  const findings = [...stdout.matchAll(/^(.+) → /gm)].map(([, finding]) => finding);
  expect(status, stderr).toBe(findings.length > 0 ? 1 : 0);
  return findings;
}

it('has a case for every rule, and reports each one', () => {
  const cases = FORBIDDEN.map(([rule, folder, source], n) => ({ rule, path: `${folder}/case${n}.ts`, source }));
  const files = Object.fromEntries(cases.map(({ path, source }) => [path, source]));

  expect(new Set(cases.map(({ rule }) => rule))).toEqual(new Set(configuration.forbidden?.map(({ name }) => name)));
  const findings = check({ ...files, 'libs/manifest/src/ring.ts': "import './case0.js';" });
  expect(new Set(findings.filter((finding) => !finding.startsWith('no-folder-rings')))).toEqual(
    new Set(cases.map(({ rule, path }) => `${rule} ${path}`)),
  );
});

it('refuses a ring between folders whose files form none, at any depth', () => {
  const [one, two, three] = ['one/x/a.ts', 'two/z/b.ts', 'three/b.ts'].map((path) => `${REGISTRY}/search/${path}`);
  const files = {
    [one]: "import '../../two/y/a.js';",
    [two]: "import '../../three/a.js';",
    [three]: "import type { Shape } from '../one/w/b.js';",
    ...Object.fromEntries(['two/y/a', 'three/a', 'one/w/b'].map((path) => [`${REGISTRY}/search/${path}.ts`, ''])),
  };
  expect(new Set(check(files))).toEqual(new Set([one, two, three].map((path) => `no-folder-rings ${path}`)));
  expect(check({ ...files, [three]: '' })).toEqual([]);
});

it('finds at most 16 folders at the top of the registry', () => {
  const top = readdirSync(packagePath(REGISTRY), { withFileTypes: true });
  expect(top.filter((entry) => entry.isDirectory()).length).toBeLessThanOrEqual(16);
});

it('accepts what the layout allows', () => {
  const files = ALLOWED.map(([folder, source]) => [`${folder}/allowed.ts`, source]);
  expect(check(Object.fromEntries(files))).toEqual([]);
});
