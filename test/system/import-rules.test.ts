import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import configuration from '../../.dependency-cruiser.js';
import { packagePath } from '../../apps/registry/src/platform/package-files.js';
import { scratchFolder } from '../support/embedded.js';

const PARTS = ['manifest', 'formats', 'search', 'outbound', 'client'].map((name) => `libs/${name}`);
PARTS.push('apps/registry', 'apps/cli', 'apps/web', 'test/support');

/** Each rule, with a folder and a line that breaks the rule there. */
const FORBIDDEN: [rule: string, folder: string, source: string][] = [
  ['no-cycles', 'libs/manifest', "import './ring.js';"],
  ['imports-resolve', 'apps/cli', "import './missing.js';"],
  ['manifest-imports-nothing-of-ours', 'libs/manifest', "import type { Shape } from '#formats';"],
  ['content-imports-manifest', 'libs/content', "import '#formats';"],
  ['formats-imports-manifest', 'libs/formats', "import '#client';"],
  ['peers-imports-manifest-formats', 'libs/peers', "import '#client';"],
  ['scan-imports-manifest-content', 'libs/scan', "import '#formats';"],
  ['search-imports-manifest', 'libs/search', "import '#formats';"],
  ['outbound-imports-manifest', 'libs/outbound', "import '#formats';"],
  ['mcp-imports-manifest-client', 'libs/mcp', "import '#formats';"],
  ['client-imports-only-types', 'libs/client', "import { value } from '#manifest';"],
  ['client-imports-only-types', 'libs/client', "import type { Shape } from '#manifest'; export * from '#manifest';"],
  ['libs-import-no-apps', 'libs/formats', "import '#registry';"],
  ['libs-import-no-framework', 'libs/manifest', "import '@nestjs/common';"],
  ['libs-import-no-framework', 'libs/search', "import '@prisma/adapter-pg';"],
  ['registry-imports-no-other-app', 'apps/registry', "import '../../cli/src/index.js';"],
  ['cli-imports-registry-lazily', 'apps/cli', "import { value } from '#registry';"],
  ['cli-imports-registry-lazily', 'apps/cli', "await import('#registry'); export * from '#registry';"],
  ['cli-imports-no-web', 'apps/cli', "import '../../web/src/index.js';"],
  ['web-imports-client', 'apps/web', "import '#manifest';"],
  ['product-imports-only-what-ships', 'apps/registry', "import '../../../test/support/src/index.js';"],
  ['product-imports-only-declared-packages', 'apps/registry', "import 'fast-check';"],
];

const ALLOWED: [folder: string, source: string][] = [
  ['libs/formats', "import { value } from '#manifest'; import 'zod';"],
  ['libs/client', "import type { Shape } from '#manifest';"],
  ['apps/registry', "import '#formats'; import '@nestjs/common';"],
  ['apps/cli', "import '#client'; await import('#registry');"],
  ['apps/web', "import '#client';"],
];

/** Runs the checker on a miniature of the repository, and returns each finding as "rule file". */
function check(files: Record<string, string>): string[] {
  const root = scratchFolder();
  for (const name of ['package.json', '.dependency-cruiser.js']) cpSync(packagePath(name), join(root, name));
  symlinkSync(packagePath('node_modules'), join(root, 'node_modules'));
  const indexes = PARTS.map((part) => [`${part}/src/index.ts`, 'export const value = 1; export type Shape = 1;']);
  for (const [path, source] of Object.entries<string>({ ...Object.fromEntries(indexes), ...files })) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), source);
  }
  const args = ['apps', 'libs', '--output-type=json', '--preserve-symlinks'];
  const { stdout } = spawnSync(packagePath('node_modules/.bin/depcruise'), args, { cwd: root, encoding: 'utf8' });
  const violations: { from: string; rule: { name: string } }[] = JSON.parse(stdout).summary.violations;
  return violations.map(({ rule, from }) => `${rule.name} ${from}`);
}

it('has a case for every rule, and reports each one', () => {
  const cases = FORBIDDEN.map(([rule, folder, source], n) => ({ rule, path: `${folder}/src/case${n}.ts`, source }));
  const files = Object.fromEntries(cases.map(({ path, source }) => [path, source]));

  expect(new Set(cases.map(({ rule }) => rule))).toEqual(new Set(configuration.forbidden?.map(({ name }) => name)));
  expect(new Set(check({ ...files, 'libs/manifest/src/ring.ts': "import './case0.js';" }))).toEqual(
    new Set(cases.map(({ rule, path }) => `${rule} ${path}`)),
  );
});

it('accepts what the layout allows', () => {
  const files = ALLOWED.map(([folder, source]) => [`${folder}/src/allowed.ts`, source]);
  expect(check(Object.fromEntries(files))).toEqual([]);
});
