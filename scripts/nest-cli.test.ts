import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'node:path';
import { expect, it } from 'vitest';

const at = (path: string) => new URL(`../${path}`, import.meta.url);
const config = JSON.parse(readFileSync(at('nest-cli.json'), 'utf8'));

const projectsIn = (folder: string, type: string) =>
  readdirSync(at(folder), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => {
      const root = `${folder}/${name}`;
      const files = readdirSync(at(`${root}/src`)).map((file) => parse(file).name);
      return [name, { type, root, sourceRoot: `${root}/src`, entryFile: expect.toBeOneOf(files) }];
    });

it('lists every application and library, and nothing else', () => {
  const projects = [...projectsIn('apps', 'application'), ...projectsIn('libs', 'library')];
  expect(config.projects).toEqual(Object.fromEntries(projects));
});

it('generates into the registry unless another project is named', () => {
  const { root, sourceRoot, entryFile } = config.projects.registry;
  expect(config).toMatchObject({ root, sourceRoot, entryFile });
});
