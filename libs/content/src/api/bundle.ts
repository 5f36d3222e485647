import { posix } from 'node:path';
import { type HostedFile, isObject, type Problem, quote } from '#manifest';
import { MAX_HOPS, UniqueNames, referenceTo } from './references.js';
import type { RefFailure, Place, SpecFiles } from './spec-files.js';
import { Spec } from './spec.js';
import { type Fields, MAX_NESTING } from './values.js';

/** Whether a map's keys are OpenAPI's own, are names that the team chose, or are part of an example. */
type Role = 'keywords' | 'names' | 'data';

const INLINED_KEY = 'x-frontdesk-files';
const NAME_MAPS = new Set(
  `$defs callbacks content definitions dependentSchemas encoding examples headers links parameters pathItems paths
  patternProperties properties requestBodies responses schemas securityDefinitions securitySchemes webhooks`.split(
    /\s+/,
  ),
);
const DATA = /^(?:example|default|enum|const|value|x-.*)$/s;
/** Source positions are kept to this depth, below which no fault is reported. */
const PLACED_DEPTH = 6;

export const TOO_LARGE: Problem = {
  code: 'too_large',
  message: 'Aliases and references make this spec too large or too deep.',
  fix: 'Repeat less, or publish fewer versions.',
};

const FAILURES: Record<Exclude<RefFailure, 'remote' | 'unreadable'>, [string, string]> = {
  no_file: ["a file that is not among this API's files", 'Correct the path. It starts from the file that holds it.'],
  no_value: ['something that does not exist', 'Correct the part after "#", or define it.'],
};

class Overflow extends Error {}

/** One version's spec as a single document, in which every reference but a URL is local. */
export class Bundle {
  private readonly places = new Map<unknown, Place>();
  private readonly names = new UniqueNames();
  private readonly inlined = new Map<string, Place & { name: string; value: unknown; role: Role }>();
  private readonly references: [Fields, Place][] = [];

  constructor(
    private readonly files: SpecFiles,
    private readonly main: HostedFile,
  ) {}

  /** Undefined if it is too large. Other faults are reported, and leave it usable. */
  build(root: Fields): Spec | undefined {
    try {
      const document = this.copy(root, { file: this.main, path: [] }, 'keywords') as Fields;
      const pieces: [string, unknown][] = [];
      // Copying a piece may add more to the map, which this loop then reaches.
      for (const { name, value, role, ...place } of this.inlined.values()) {
        pieces.push([name, this.copy(value, place, role, place.path.length)]);
      }
      if (pieces.length > 0) document[INLINED_KEY] = Object.fromEntries(pieces);
      const spec = new Spec(document);
      for (const [reference, place] of this.references)
        if (spec.follow(reference) === Spec.CIRCLE) this.reportCircle(place);
      return spec;
    } catch (error) {
      if (error instanceof Overflow) return undefined;
      throw error;
    }
  }

  /** Where a map of the document was written, or one of its keys. */
  placeOf(value: unknown, ...keys: string[]): Place {
    const { file, path } = this.places.get(value) ?? { file: this.main, path: [] };
    return { file, path: [...path, ...keys] };
  }

  /** `place.path` grows and shrinks with the walk. */
  private copy(value: unknown, place: Place, role: Role, start = 0): unknown {
    const { file, path } = place;
    const size = 4 + (path.at(-1)?.length ?? 0) + (typeof value === 'string' ? value.length : 0);
    if (path.length > MAX_NESTING || !this.files.budget.take(size)) {
      this.files.error(place, TOO_LARGE);
      throw new Overflow();
    }
    if (typeof value !== 'object' || value === null) return value;

    const entries = Object.entries(value).map(([key, child]): [string, unknown] => {
      path.push(key);
      const copied = this.copy(child, place, Array.isArray(value) ? role : roleOf(role, key, child), start);
      path.pop();
      return [key, copied];
    });
    const copy = Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
    if (path.length - start <= PLACED_DEPTH) this.places.set(copy, { file, path: [...path] });
    if (isObject(copy) && typeof copy.$ref === 'string') this.link(copy, { file, path: [...path, '$ref'] }, role);
    return copy;
  }

  /** In an example or an extension, `$ref` may be mere text, so one that does not resolve is no fault. */
  private link(reference: Fields, place: Place, role: Role): void {
    const text = reference.$ref as string;
    const target = this.files.resolve(place.file, text, role === 'data');
    if (typeof target === 'string') return role === 'data' ? undefined : this.reportFailure(place, text, target);
    if (role !== 'data') this.references.push([reference, place]);
    const { file, path } = target;
    if (file === this.main) return void (reference.$ref = referenceTo(path));

    const key = JSON.stringify([file.path, path, role]);
    const name = this.inlined.get(key)?.name ?? this.names.for(path.at(-1) ?? posix.parse(file.path).name);
    if (!this.inlined.has(key)) this.inlined.set(key, { ...target, name, role });
    reference.$ref = `#/${INLINED_KEY}/${name}`;
  }

  private reportFailure(place: Place, text: string, failure: RefFailure): void {
    if (failure === 'unreadable') return;
    if (failure === 'remote') {
      const message = 'This $ref is a URL, which is never fetched, so what it names is left out.';
      return this.files.warn(place, { code: 'remote_ref', message, fix: 'Keep a copy in the repository.' });
    }
    const [what, fix] = FAILURES[failure];
    const message = `The $ref ${quote(text.replace(/^(?:\.{1,2}\/)+/, ''))} names ${what}.`;
    this.files.error(place, { code: 'unresolved_ref', message, fix });
  }

  private reportCircle(place: Place): void {
    const message = `This $ref leads only to others, in a circle or more than ${MAX_HOPS} times.`;
    this.files.error(place, { code: 'unresolved_ref', message, fix: 'Point it at a definition.' });
  }
}

function roleOf(parent: Role, key: string, child: unknown): Role {
  if (parent !== 'keywords') return parent === 'data' ? 'data' : 'keywords';
  if (DATA.test(key) || (key === 'examples' && Array.isArray(child))) return 'data';
  return NAME_MAPS.has(key) && isObject(child) ? 'names' : 'keywords';
}
