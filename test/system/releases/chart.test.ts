import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { OLDEST_KUBERNETES, parseObjects, render, runHelm } from '../../support/helm.js';
import { type Build, SETUP_TIMEOUT_MS, buildRelease, CURRENT } from '../../support/releases/build.js';
import { missingNames } from '../../support/releases/missing.js';
import { RELEASES } from '../../support/releases/releases.js';
import { schemaKeys } from '../../support/releases/surface/schema-keys.js';

const chartOf = (build: Build) => join(build, 'charts/frontdesk');
const keysOf = (build: Build) =>
  schemaKeys(JSON.parse(readFileSync(join(chartOf(build), 'values.schema.json'), 'utf8')));
const namesOf = (objects: any[]) => objects.map(({ kind, metadata }) => `${kind} ${metadata.name}`);

describe.each(RELEASES)('the current chart, against the release %s', (commit) => {
  let release: Build;
  beforeAll(async () => void (release = await buildRelease(commit)), SETUP_TIMEOUT_MS);

  it('still accepts every key and every choice', () => {
    expect(keysOf(release)).toContain('image.pullPolicy=Always');
    expect(missingNames(keysOf(release), keysOf(CURRENT)), 'Gone since the release').toEqual([]);
  });

  it("renders each of the release's objects from the release's defaults and examples", async () => {
    const defaults = join(chartOf(release), 'values.yaml');
    const examples = readdirSync(join(release, 'deploy/values')).map((name) => join(release, 'deploy/values', name));
    expect(examples).not.toEqual([]);

    // `helm upgrade --reuse-values` also hands the old defaults to the new chart.
    for (const values of [[defaults], ...examples.flatMap((example) => [[example], [defaults, example]])]) {
      const args = ['template', 'frontdesk', chartOf(release), '--kube-version', OLDEST_KUBERNETES];
      const before = namesOf(parseObjects(await runHelm(args, values)));
      expect(before).toContain('Service frontdesk');
      expect(missingNames(before, namesOf(await render(values))), `Gone with ${values.join(' and ')}`).toEqual([]);
    }
  });
});
