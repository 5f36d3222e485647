import type { HostedFile, Package } from '#manifest';
import type { Data, Unreadable } from '../data/data.js';
import { readJson } from '../data/json.js';
import { readToml } from '../data/toml.js';
import { type Fields, lineOf, mapOf, withoutEmpty, tagsOf, textOf } from '../data/values.js';
import type { EntryFiles } from '../entry-files.js';
import { MAX_MARKDOWN_BYTES } from '../prose/docs.js';
import { readData } from '../read-data.js';
import { ofCargo, ofGo, ofNpm, ofPython, parseGoMod } from './ecosystems.js';
import type { Dependency, Metadata } from './metadata.js';
import { credentialedUrlsIn } from './ranges.js';
import { versionsOf } from './versions.js';

interface Ecosystem {
  ecosystem: string;
  read: (text: string) => Data | Unreadable;
  metadataOf: (root: Fields) => Metadata;
}

const BY_FILE = new Map<string, Ecosystem>([
  ['package.json', { ecosystem: 'npm', read: readJson, metadataOf: ofNpm }],
  ['pyproject.toml', { ecosystem: 'pypi', read: readToml, metadataOf: ofPython }],
  ['cargo.toml', { ecosystem: 'cargo', read: readToml, metadataOf: ofCargo }],
  ['go.mod', { ecosystem: 'go', read: (text) => ({ value: parseGoMod(text), at: () => 0 }), metadataOf: ofGo }],
]);

export function readPackage(entry: EntryFiles): Package | undefined {
  const main = entry.mains[0]!;
  const kind = BY_FILE.get(main.path.split('/').at(-1)!.toLowerCase());
  if (!kind) {
    const fix = 'Point at a folder with a package.json, pyproject.toml, Cargo.toml or go.mod.';
    entry.error(main, 0, { code: 'invalid_package', message: "This is no package's metadata file.", fix });
    return undefined;
  }
  const data = readData(entry, main, kind.read, 1);
  if (!data) return undefined;
  const metadata = kind.metadataOf(mapOf(data.value));
  const name = lineOf(metadata.name);
  if (name === undefined) {
    const fix = "Add the package's name. For a workspace, point at one of its members.";
    entry.error(main, data.at(['name']), { code: 'invalid_package', message: 'This file names no package.', fix });
    return undefined;
  }

  for (const at of credentialedUrlsIn(entry.text(main))) {
    entry.warn(main, at, {
      code: 'credentials_in_file',
      message: 'This URL seems to hold a credential, and the registry serves the file as it is.',
      fix: 'Take the credential out of the file, and revoke it if it has been published.',
    });
  }
  const version = lineOf(metadata.version);
  const changelog = findDocument(entry, 'changelog');
  return {
    type: 'package',
    ecosystem: kind.ecosystem,
    name,
    ...withoutEmpty({ description: textOf(metadata.description), version }),
    versions: versionsOf(version, changelog ? entry.text(changelog).slice(0, MAX_MARKDOWN_BYTES) : ''),
    ...withoutEmpty({ license: lineOf(metadata.license), keywords: tagsOf(metadata.keywords) }),
    dependencies: distinct(metadata.dependencies),
    ...withoutEmpty({ readme: findDocument(entry, 'readme')?.path }),
  };
}

/** Markdown before other text, and `README.md` before `README.de.md`. */
function findDocument({ files }: EntryFiles, stem: string): HostedFile | undefined {
  const names = [`${stem}\\.(?:md|markdown|mdx)`, `${stem}(?:\\.(?:rst|txt|adoc))?`, `${stem}[^/]*\\.(?:md|rst|txt)`];
  const patterns = names.map((name) => new RegExp(`(?:^|/)${name}$`, 'i'));
  return patterns.flatMap((pattern) => files.find(({ path }) => pattern.test(path)) ?? [])[0];
}

/** Drops repeats, which Python's extras and Cargo's targets produce. */
function distinct(dependencies: Dependency[]): Dependency[] {
  const seen = new Set<string>();
  return dependencies.filter(({ name, scope }) => seen.size < seen.add(`${scope} ${name}`).size);
}
