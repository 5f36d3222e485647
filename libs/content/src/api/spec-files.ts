import { posix } from 'node:path';
import type { HostedFile, Problem } from '#manifest';
import { Unreadable } from '../data/data.js';
import type { EntryFiles } from '../entry-files.js';
import { MAX_HOPS, parseReference, pathOf } from './references.js';
import { parseSource, type Source } from './source.js';
import { Budget, childOf, MAX_NESTING, type Path } from './values.js';

export interface Place {
  file: HostedFile;
  path: Path;
}

/** Why a reference leads nowhere. `unreadable` has been reported in the file that it names. */
export type RefFailure = 'remote' | 'no_file' | 'no_value' | 'unreadable';

/** Capped, since finding each fault's line takes a search of the file. */
const MAX_FAULTS = 100;
const MAX_CHARACTERS = 64 * 2 ** 20;
const PROSE = /\.(?:md|markdown|txt|html?)$/i;

/** An API's files, each parsed once for all of its versions. */
export class SpecFiles {
  /** Bounds the size of everything that is built from these files. */
  readonly budget: Budget;
  errors = 0;
  private warnings = 0;
  private readonly byPath: Map<string, HostedFile>;
  private readonly sources = new Map<HostedFile, Source | Unreadable>();
  private readonly anchors = new Map<HostedFile, Map<unknown, Path>>();

  constructor(private readonly entry: EntryFiles) {
    this.byPath = new Map(entry.files.map((file) => [file.path, file]));
    const size = entry.files.reduce((sum, file) => sum + file.size, 0);
    this.budget = new Budget(Math.min(MAX_CHARACTERS, 2 ** 16 + 50 * size));
  }

  /** Undefined if the file cannot be parsed, which is reported unless `quiet` is set. */
  open(file: HostedFile, quiet = false): Source | undefined {
    let source = this.sources.get(file);
    if (!source) this.sources.set(file, (source = this.parse(file)));
    if (!(source instanceof Unreadable)) return source;
    if (!quiet && ++this.errors) this.entry.error(file, source.at, source.problem);
    return undefined;
  }

  error({ file, path }: Place, problem: Problem): void {
    if (this.errors++ < MAX_FAULTS) this.entry.error(file, this.open(file)?.find(path).at ?? 0, problem);
  }

  warn({ file, path }: Place, problem: Problem): void {
    if (this.warnings++ < MAX_FAULTS) this.entry.warn(file, this.open(file)?.find(path).at ?? 0, problem);
  }

  /** What a `$ref` in the file `from` points at. A pointer may pass through other references. */
  resolve(
    from: HostedFile,
    text: string,
    quiet: boolean,
    hops = { left: MAX_HOPS },
  ): (Place & { value: unknown }) | RefFailure {
    const reference = parseReference(text);
    if (!reference) return 'remote';
    const { file: name, fragment } = reference;
    const file = name === '' ? from : this.byPath.get(posix.join(posix.dirname(from.path), name));
    if (!file || name.startsWith('/')) return 'no_file';
    const source = this.open(file, quiet);
    if (!source) return 'unreadable';
    const keys = pathOf(fragment) ?? this.anchorsOf(file, source).get(fragment);
    if (!keys || keys.length > MAX_NESTING) return 'no_value';

    let found = { file, path: [] as Path, value: source.value };
    for (const key of keys) {
      while (childOf(found.value, key) === undefined) {
        const onward = childOf(found.value, '$ref');
        if (typeof onward !== 'string' || hops.left-- <= 0) return 'no_value';
        const next = this.resolve(found.file, onward, quiet, hops);
        if (typeof next === 'string') return next;
        found = next;
      }
      found.path.push(key);
      found.value = childOf(found.value, key);
    }
    return found;
  }

  private parse(file: HostedFile): Source | Unreadable {
    const text = this.entry.text(file);
    if (!file.main && PROSE.test(file.path)) return { value: text, find: () => ({ at: 0 }) };
    try {
      return parseSource(text, /\.json$/i.test(file.path));
    } catch (error) {
      if (error instanceof Unreadable) return error;
      throw error;
    }
  }

  private anchorsOf(file: HostedFile, source: Source): Map<unknown, Path> {
    const known = this.anchors.get(file);
    if (known) return known;
    const anchors = new Map<unknown, Path>();
    const seen = new Set<unknown>();
    const path: Path = [];
    const visit = (value: unknown): void => {
      if (typeof value !== 'object' || value === null || seen.has(value) || path.length > MAX_NESTING) return;
      seen.add(value);
      for (const [key, child] of Object.entries(value)) {
        if (key === '$anchor') anchors.set(child, [...path]);
        path.push(key);
        visit(child);
        path.pop();
      }
    };
    visit(source.value);
    this.anchors.set(file, anchors);
    return anchors;
  }
}
