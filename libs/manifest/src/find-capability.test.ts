import { expect, it } from 'vitest';
import { ANONYMOUS, type Asset, capabilitiesOf, capabilityIn, type Manifest, viewFor } from './index.js';

it('finds each page and section as the whole list has it, whatever its path holds', () => {
  const paths = ['a.md', 'a.md#setup', 'c#/100%.md'];
  const sections = [{ anchor: 'setup', heading: 'Setup', level: 2, start: 7 }];
  const docs: Asset = {
    kind: 'doc',
    name: 'guides/v1',
    visibility: 'public',
    files: paths.map((path) => ({ path, digest: path, size: 1 })),
    content: { type: 'docs', pages: paths.map((path) => ({ path, title: path, start: 0, sections })) },
  };
  const manifest: Manifest = { format: 1, org_id: 'team', hosts: [], visibility: 'public', entries: [docs] };
  const texts = { 'doc:guides/v1': Object.fromEntries(paths.map((path) => [path, `Intro.\n## Setup\nSee ${path}`])) };
  const view = viewFor(ANONYMOUS, { manifest, hosts: [], texts })!;

  const all = capabilitiesOf(view);
  expect(all.filter(({ kind, text }) => kind === 'section' && text)).toHaveLength(3);
  expect(all.map(({ id }) => capabilityIn(view, id))).toEqual(all);
  expect(capabilityIn(view, 'section:team/guides%2Fv1/a.md#other')).toBeUndefined();
});
