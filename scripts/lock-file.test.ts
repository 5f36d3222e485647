import { readFileSync } from 'node:fs';
import semver from 'semver';
import { expect, it } from 'vitest';

const read = (path: string) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');
const entries = Object.entries<any>(JSON.parse(read('package-lock.json')).packages);

const lowestNode = semver.minVersion(JSON.parse(read('package.json')).engines.node)!.version;
/** The image takes the latest release of its major version. */
const imageNode = `${/BASE_IMAGE=node:(\d+)/.exec(read('deploy/Dockerfile'))![1]}.999.0`;

it.each([lowestNode, imageNode])('locks only packages that support Node %s', (node) => {
  const unsupported = entries.filter(([, { engines }]) => !semver.satisfies(node, engines?.node ?? '*'));
  expect(unsupported.map(([path, { engines }]) => `${path} needs ${engines.node}`)).toEqual([]);
});

it('names no registry', () => {
  expect(entries.filter(([, { resolved, link }]) => resolved && !link)).toEqual([]);
});

it("lists every platform's optional packages", () => {
  const optional = entries.flatMap(([, entry]) => Object.keys(entry.optionalDependencies ?? {}));
  expect(optional.filter((name) => !entries.some(([path]) => path.endsWith(`node_modules/${name}`)))).toEqual([]);
});
