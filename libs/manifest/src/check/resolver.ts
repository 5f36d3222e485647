import { parseForeignReference, prefixOf, referenceOf } from '../model/references.js';
import type { ForeignReference } from '../model/references.js';
import { compareKinds } from '../read/section-names.js';
import { quote } from '../report.js';
import type { Report } from '../report.js';
import type { ParsedEntry } from './entry.js';
import type { WrittenReference } from './requires.js';

export interface Resolution {
  /** The spelling to store. */
  reference: string;
  local?: ParsedEntry;
  foreign?: ForeignReference;
}

/** Finds what a reference means within one manifest. Building it reports duplicate names. */
export class Resolver {
  readonly #byReference = new Map<string, ParsedEntry>();
  readonly #byName = new Map<string, ParsedEntry[]>();

  constructor(
    parsedEntries: ParsedEntry[],
    private readonly orgId: string,
    private readonly report: Report,
  ) {
    for (const parsed of parsedEntries.toSorted((a, b) => a.at - b.at)) this.#add(parsed);
    for (const namesakes of this.#byName.values()) namesakes.sort(bySkillFirst);
  }

  resolve(written: WrittenReference, from: ParsedEntry): Resolution {
    let reference = withCanonicalPrefix(written.text);
    let local = this.#find(written, written.text, from) ?? this.#find(written, reference, from);
    const foreign = local ? undefined : parseForeignReference(reference);
    if (foreign && foreign.org_id !== this.orgId) return { reference, foreign };
    if (foreign) {
      local = this.#byReference.get(foreign.reference);
      // Without our org id in front, a missing name that holds a slash would read as another domain's.
      if (!local && !foreign.reference.includes('/'))
        return this.resolve({ ...written, text: foreign.reference }, from);
    }
    if (local) reference = referenceOf(local.entry);
    return { reference, local };
  }

  #add(parsed: ParsedEntry): void {
    const reference = referenceOf(parsed.entry);
    const first = this.#byReference.get(reference);
    if (first) {
      const message = `${quote(reference)} is already defined on line ${this.report.position(first.at).line}.`;
      return this.report.error(parsed.at, { code: 'duplicate_name', message, fix: 'Rename or remove one of them.' });
    }
    this.#byReference.set(reference, parsed);
    const namesakes = this.#byName.get(parsed.entry.name);
    if (namesakes) namesakes.push(parsed);
    else this.#byName.set(parsed.entry.name, [parsed]);
  }

  #find({ at }: WrittenReference, text: string, from: ParsedEntry): ParsedEntry | undefined {
    const typed = this.#byReference.get(text);
    if (typed) return typed;
    const namesakes = this.#byName.get(text) ?? [];
    // An agent that requires its own name means the skill of that name.
    const [best, rival] = namesakes.slice(0, 3).filter((parsed) => parsed !== from);
    if (best && rival && best.level !== 'private') {
      const message = `${quote(text)} names entries of several kinds, and is read as ${quote(referenceOf(best.entry))}.`;
      this.report.warn(at, { code: 'ambiguous_reference', message, fix: 'Write it as kind:name.' });
    }
    return best ?? namesakes[0];
  }
}

function bySkillFirst({ entry: a }: ParsedEntry, { entry: b }: ParsedEntry): number {
  return Number(b.kind === 'skill') - Number(a.kind === 'skill') || compareKinds(a, b);
}

/** `Skills: x` gives `skill:x`, and `server:x` gives `mcp:x`. */
function withCanonicalPrefix(text: string): string {
  const [, kind, name] = /^([\w-]+): *(.+)$/.exec(text) ?? [];
  if (kind === undefined) return text;
  return `${prefixOf(kind).replace(/^(?:mcp-?)?server$/, 'mcp')}:${name}`;
}
