import { type Api, type ApiVersion, compact, type HostedFile, isObject, quote } from '#manifest';
import type { EntryFiles } from '../entry-files.js';
import { Bundle } from './bundle.js';
import { OperationReader } from './operations.js';
import { serversOf } from './servers.js';
import { SpecFiles } from './spec-files.js';
import { childOf, truncate, truncateLine, type Path } from './values.js';
import { newestFirst } from './version-order.js';

const MAX_VERSION = 256;

/** Each main file is one version. */
export function readApi(entry: EntryFiles): Api | undefined {
  const files = new SpecFiles(entry);
  const versions = new Map<string, ApiVersion>();
  for (const file of entry.mains) {
    const version = files.budget.hasRefused ? undefined : readVersion(entry, files, file);
    if (!version) continue;
    const clashing = versions.get(version.version);
    if (!clashing) versions.set(version.version, version);
    else {
      const message = `The version ${quote(version.version)} is also that of ${quote(clashing.spec)}.`;
      const fix = 'Change "info.version", or name each file under "versions" in the manifest.';
      files.error({ file, path: ['info', 'version'] }, { code: 'duplicate_version', message, fix });
    }
  }
  if (files.errors > 0) return undefined;
  return { type: 'api', versions: [...versions.values()].toSorted((a, b) => newestFirst(a.version, b.version)) };
}

function readVersion(entry: EntryFiles, files: SpecFiles, file: HostedFile): ApiVersion | undefined {
  const source = files.open(file);
  if (!source) return undefined;
  const invalid = (path: Path, message: string, fix: string): undefined =>
    void files.error({ file, path }, { code: 'invalid_spec', message, fix });
  const root = source.value;
  const key = ['openapi', 'swagger'].find((each) => childOf(root, each) !== undefined);
  if (!isObject(root) || !key) {
    return invalid([], 'This is not an OpenAPI spec.', 'Start it with "openapi: 3.1.0", or name another file.');
  }
  const dialect = truncate(root[key], 40) ?? '';
  if (!(key === 'openapi' ? /^3(?:$|\.[01](?:$|\.))/ : /^2(?:\.0)?$/).test(dialect)) {
    return invalid(
      [key],
      `"${key}" is ${quote(dialect)}, which cannot be read.`,
      'Use OpenAPI 3.0 or 3.1, or Swagger 2.0.',
    );
  }
  if (root.paths === undefined && !dialect.startsWith('3.1')) {
    return invalid([], 'This spec has no "paths".', 'Add them, or write "paths: {}".');
  }

  const errors = files.errors;
  const bundle = new Bundle(files, file);
  const spec = bundle.build(root);
  if (!spec || files.errors > errors) return undefined;
  const info = spec.follow(spec.get(spec.root, 'info'));
  if (isObject(info) && typeof info.version === 'number') {
    // 1.10 is not 1.1.
    const place = bundle.placeOf(info, 'version');
    info.version = files.open(place.file)?.find(place.path).number ?? String(info.version);
  }
  const version = file.version ?? truncateLine(spec.text(info, 'version'), MAX_VERSION);
  const operations = new OperationReader(spec, bundle, files).read();
  if (!version) return invalid(['info', 'version'], 'This spec has no "info.version".', 'Add one, such as "1.0.0".');
  return compact({
    version,
    title: truncateLine(spec.text(info, 'title'), 200) ?? entry.asset.name,
    description: truncate(spec.text(info, 'description') ?? spec.text(info, 'summary'), 500),
    spec: file.path,
    resolved: entry.make(`${file.path}.resolved.json`, Buffer.from(JSON.stringify(spec.root))),
    servers: serversOf(spec).servers,
    operations,
  });
}
