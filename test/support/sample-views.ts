import { readdirSync, readFileSync } from 'node:fs';
import { ANONYMOUS } from '#manifest';
import { packagePath } from '../../apps/registry/src/platform/runtime/package-files.js';
import { example, type Files, filesIn, hosted, OWNER } from './hosted.js';

export const shared = (path: string) => packagePath('../shared', path);
export const SAMPLE_SKILLS = readdirSync(shared('samples/skills')).filter((name) => !/^(licenses|SOURCES)/.test(name));
export const SAMPLE_SPECS = readdirSync(shared('samples/openapi')).filter((name) => name.endsWith('.yaml'));

/** A team that publishes every sample skill and spec. */
export function sampleContent(): [string, Files] {
  const manifest = {
    org_id: 'samples',
    hosts: ['samples.internal'],
    visibility: 'public',
    skills: SAMPLE_SKILLS.map((name) => ({ name })),
    apis: SAMPLE_SPECS.map((file) => ({ name: file.split('-')[0] })),
  };
  const files = [
    ...SAMPLE_SKILLS.map((name) => [`skill:${name}`, filesIn(shared(`samples/skills/${name}`))]),
    ...SAMPLE_SPECS.map((file) => [
      `api:${file.split('-')[0]}`,
      { [file]: readFileSync(shared(`samples/openapi/${file}`)) },
    ]),
  ];
  return [JSON.stringify(manifest), Object.fromEntries(files)];
}

/** The example teams as two callers see them, the sample content, and every valid sample manifest. */
export function sampleViews() {
  const examples = readdirSync(packagePath('examples')).flatMap((team) => {
    const { view, blobs } = hosted(...example(team));
    return [OWNER, ANONYMOUS].map((caller) => ({ name: `${team} as ${caller.id}`, view: view(caller), blobs }));
  });
  const content = hosted(...sampleContent());
  const manifests = readdirSync(shared('samples/library-yaml'))
    .filter((file) => file.endsWith('.yaml') && !file.startsWith('broken-'))
    .map((file) => {
      const name = file.replace('.yaml', '');
      const options = { orgId: name, hosts: [`${name}.internal`] };
      const { view, blobs } = hosted(readFileSync(shared(`samples/library-yaml/${file}`)), {}, options);
      return { name, view: view(), blobs };
    });
  return [...examples, { name: 'sample content', view: content.view(), blobs: content.blobs }, ...manifests];
}
