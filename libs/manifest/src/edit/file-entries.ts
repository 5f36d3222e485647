import type { YAMLMap } from 'yaml';
import { readEntry } from '../check/entry.js';
import { findListings, type Listing } from '../check/sections.js';
import { readDefaultAccess } from '../check/visibility.js';
import { compile, type CompileOptions } from '../compile.js';
import { formatFault } from '../fault.js';
import type { Manifest } from '../model/manifest.js';
import { referenceOf } from '../model/references.js';
import { buildTree } from '../read/build-tree.js';
import type { MapNode, Node } from '../read/node.js';
import { parseYaml } from '../read/parse-yaml.js';
import { readText } from '../read/text.js';
import { Report } from '../report.js';
import { EditError, entriesOf, type Fields, fieldsOf } from './edit.js';
import { YamlText } from './yaml-text.js';

export interface FileEntry {
  listing: Listing;
  /** Absent if it is private. */
  fields?: Fields;
}

export interface ReadFile {
  yaml: YamlText;
  manifest: Manifest;
  /** By reference, private ones too. */
  entries: Map<string, FileEntry>;
}

/** A file as the compiler reads it, with the place of each entry. `failure` leads the message if it has errors. */
export function readFile(source: string, options: CompileOptions, failure: string): ReadFile {
  const compiled = compile(source, options);
  if (!compiled.ok) {
    const fault = compiled.faults.find(({ severity }) => severity === 'error')!;
    throw new EditError('manifest_invalid', `${failure} ${formatFault(fault)}`);
  }
  const report = new Report('');
  const text = readText(source, report);
  const document = parseYaml(text, report) as YAMLMap.Parsed;
  const root = buildTree(document, report) as MapNode;
  const defaults = readDefaultAccess(root, options.visibility, report);
  const published = entriesOf(compiled.manifest);
  const entries = findListings(root, report).map((listing): [string, FileEntry] => {
    const reference = referenceOf(readEntry(listing, defaults, report)!.entry);
    const entry = published.get(reference);
    return [reference, { listing, fields: entry && fieldsOf(entry) }];
  });
  return { yaml: new YamlText(text, document), manifest: compiled.manifest, entries: new Map(entries) };
}

/** A value as it is spelt, with aliases resolved and without positions. */
export function spellingOf(node: Node): unknown {
  if (node.type === 'scalar') return node.text;
  if (node.type === 'list') return node.items.map(spellingOf);
  return new Map([...node.fields].map(([key, field]) => [key, spellingOf(field.node)]));
}
