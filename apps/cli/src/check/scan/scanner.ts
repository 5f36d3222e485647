import { hash } from 'node:crypto';
import { folderOf } from '#formats';
import { type Asset, type EntryView, isAsset, isHostablePath, referenceOf } from '#manifest';
import {
  destinationOf,
  digestIgnoringWhitespace,
  type FileScan,
  examineFields,
  examineFile,
  type Field,
  fieldsOfDomain,
  fieldsOfEntry,
  type Flaw,
  flawsOfEntry,
  type Glossary,
  MAX_FILE_BYTES,
  roleOf,
  textOfFields,
} from '#scan';
import type { ReportProgress } from '../../shared/terminal/progress.js';
import { mapConcurrently, type ListedFile, type ScannedDomain } from './scanned-domain.js';
import type { FileState, ScanState } from './state.js';

const MAX_LOOKUPS = 10_000;

/** A file or a catalog entry, as this scan found it. */
export interface ScannedItem extends Omit<FileState, 'open'> {
  before?: FileState;
  /** What the rules find, broken links included. */
  flaws: Flaw[];
  /** Whether the glossary applies to it. */
  isProse: boolean;
  /** Whether it was read in this scan. */
  isRead: boolean;
  text(): Promise<string>;
}

/** Fetches the files that changed since the last scan, and runs the rules on them. */
export class Scanner {
  readonly glossary: Glossary;
  readonly glossaryDigest: string;
  /** Whether each linked file that no list shows is served. It goes into the next state. */
  readonly served = new Map<string, boolean>();
  readonly #before: Map<string, FileState>;
  readonly #wasServed: Map<string, boolean>;

  constructor(
    readonly domain: ScannedDomain,
    readonly state: ScanState,
    readonly readsAll: boolean,
  ) {
    const { glossary = [], revision } = domain.detail;
    this.glossary = glossary;
    this.glossaryDigest = digestIgnoringWhitespace(JSON.stringify(glossary));
    this.#before = new Map(state.files.map((each) => [each.file, each]));
    this.#wasServed = new Map(revision === state.revision && !readsAll ? state.served : []);
  }

  get hasNewGlossary(): boolean {
    return this.glossaryDigest !== this.state.glossary;
  }

  async run(report?: ReportProgress): Promise<ScannedItem[]> {
    const { detail } = this.domain;
    const all = [[this.#scanFields('catalog', fieldsOfDomain(detail))]];
    for (const [index, entry] of detail.entries.entries()) {
      report?.(`${index + 1} of ${detail.entries.length}, ${referenceOf(entry)}`);
      all.push(await this.#scanEntry(entry));
    }
    await this.domain.assertUnchanged();
    return all.flat();
  }

  /** One file's text, without reading the others. Undefined if a scan has no such file. */
  async textOf(file: string): Promise<string | undefined> {
    const { detail } = this.domain;
    if (file === 'catalog') return textOfFields(fieldsOfDomain(detail));
    const entry = detail.entries.find(
      (each) => file === nameOf(each) || (isAsset(each) && file.startsWith(folderOf(each))),
    );
    if (!entry) return undefined;
    if (file === nameOf(entry)) return (await this.#scanEntry(entry))[0]!.text();
    const listed = await this.domain.filesOf(entry as Asset);
    return listed.some((each) => each.file === file && isReadable(each)) ? this.domain.textOf(file) : undefined;
  }

  async #scanEntry(entry: EntryView): Promise<ScannedItem[]> {
    const files = isAsset(entry) ? await this.#scanFiles(entry) : [];
    // A description that comes from the entry's file is reported there.
    const isInherited = files.some(({ examined }) => examined.description === entry.description);
    const fields = fieldsOfEntry(isInherited ? { ...entry, description: undefined } : entry);
    return [this.#scanFields(nameOf(entry), fields), ...files];
  }

  #scanFields(file: string, fields: Field[]): ScannedItem {
    const text = textOfFields(fields);
    const examined = examineFields(fields, this.glossary);
    const found = {
      examined,
      flaws: examined.flaws,
      isProse: true,
      isRead: true,
      text: async (): Promise<string> => text,
    };
    return { file, before: this.#before.get(file), ...digestsOf(text), ...found };
  }

  async #scanFiles(asset: Asset): Promise<ScannedItem[]> {
    const listed = await this.domain.filesOf(asset);
    const readable = listed.filter(isReadable);
    const read = await mapConcurrently(readable, async (file) => [file.path, await this.#scanFile(file)] as const);
    const folder = new Map<string, FileScan | undefined>(listed.map(({ path }) => [path, undefined]));
    for (const [path, { examined }] of read) folder.set(path, examined);
    if (asset.kind === 'doc')
      for (const path of await this.#unlistedTargets(asset, folder)) folder.set(path, undefined);
    const flaws = flawsOfEntry(asset, folder);
    return read.map(([path, file]) => ({ ...file, flaws: flaws.get(path)! }));
  }

  async #scanFile(listed: ListedFile): Promise<Omit<ScannedItem, 'flaws'>> {
    const { file, version } = listed;
    const before = this.#before.get(file);
    const isProse = roleOf(listed) !== 'data';
    const isKnown = version !== undefined && before?.version === version && !(isProse && this.hasNewGlossary);
    if (isKnown && !this.readsAll) {
      const { open: _open, ...kept } = before;
      return { ...kept, before, isProse, isRead: false, text: () => this.domain.textOf(file) };
    }
    const text = await this.domain.textOf(file);
    const examined = examineFile(listed, text, this.glossary);
    return { file, version, before, ...digestsOf(text), examined, isProse, isRead: true, text: async () => text };
  }

  /** A docs entry lists its pages but not its images and drafts, so the registry is asked for those that are linked. */
  async #unlistedTargets(asset: Asset, folder: Map<string, FileScan | undefined>): Promise<string[]> {
    const linked = [...folder].flatMap(([from, file]) =>
      (file?.links ?? []).flatMap(({ target }) => destinationOf(from, target)?.path ?? []),
    );
    const unlisted = [...new Set(linked)].filter(
      (path) => !folder.has(path) && /\.\w+$/.test(path) && isHostablePath(path),
    );
    const found = await mapConcurrently(unlisted, async (path) => {
      const file = folderOf(asset) + path;
      // Past the limit, a link is assumed to work.
      if (this.served.size >= MAX_LOOKUPS) return [path];
      this.served.set(file, this.#wasServed.get(file) ?? (await this.domain.serves(file)));
      return this.served.get(file) ? [path] : [];
    });
    return found.flat();
  }
}

function nameOf(entry: EntryView): string {
  return `catalog/${referenceOf(entry)}`;
}

function isReadable(file: ListedFile): boolean {
  return roleOf(file) !== undefined && (file.size ?? 0) <= MAX_FILE_BYTES;
}

function digestsOf(text: string): Pick<FileState, 'digest' | 'essence'> {
  return { digest: hash('sha256', text), essence: digestIgnoringWhitespace(text) };
}
