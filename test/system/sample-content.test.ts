import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { packagePath } from '../../apps/registry/src/platform/runtime/package-files.js';
import { workspace } from '../support/cli.js';
import { ADMIN_TOKEN, startDesk } from '../support/desk.js';

/** Words from each file, since the manifest holds only names and paths. */
const QUERIES = {
  'skill:samples/brand-guidelines': 'colors and typography',
  'skill:samples/find-docs': 'up-to-date documentation for a library',
  'skill:samples/mcp-builder': 'FastMCP',
  'skill:samples/scan-peer': 'vocabulary drift',
  'operation:samples/petstore-openapi3/findPetsByStatus': 'finds pets by status',
  'operation:samples/alertmanager-swagger2/deleteSilence': 'delete a silence',
};

it('finds the sample skills and OpenAPI files with init, publishes them, and finds each by search', async () => {
  const desk = await startDesk();
  onTestFinished(() => desk.stop());
  const { cli, cwd, read } = workspace({}, { FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: ADMIN_TOKEN });
  for (const folder of ['skills', 'openapi'])
    cpSync(packagePath('../shared/samples', folder), join(cwd, folder), { recursive: true });
  const skills = readdirSync(join(cwd, 'skills'), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('/SKILL.md'))
    .map((path) => path.split('/')[0]!);
  expect(Object.keys(QUERIES)).toEqual(expect.arrayContaining(skills.map((name) => `skill:samples/${name}`)));

  expect(await cli('init --org-id samples')).toMatchObject({ code: 0 });
  const published = await cli('publish --json');
  expect(published.json()).toMatchObject({ created: true, files: { uploaded: skills.length + 2 } });

  const found: Record<string, string> = {};
  for (const query of Object.values(QUERIES))
    found[(await cli(['search', query, '--json'])).json().results[0]?.id] = query;
  expect(found).toEqual(QUERIES);

  expect(await cli(['install', ...skills.map((name) => `samples/${name}`)])).toMatchObject({ code: 0 });
  for (const name of skills) expect(read(`.claude/skills/${name}/SKILL.md`)).toBe(read(`skills/${name}/SKILL.md`));
});
