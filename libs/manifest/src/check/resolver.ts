import { parseForeignReference, prefixOf, referenceOf } from '../model/references.js';
import type { ForeignReference } from '../model/references.js';
import { compareKinds } from '../read/section-names.js';
import { quote } from '../report.js';
import type { Report } from '../report.js';
import type { Draft } from './entry.js';
import type { Mention } from './requires.js';

export interface Resolution {
  /** The spelling to store. */
  reference: string;
  local?: Draft;
  foreign?: ForeignReference;
}

/** Finds what a reference means within one manifest. Building it reports duplicate names. */
export class Resolver {
  readonly #byReference = new Map<string, Draft>();
  readonly #byName = new Map<string, Draft[]>();

  constructor(
    drafts: Draft[],
    private readonly orgId: string,
    private readonly report: Report,
  ) {
    for (const draft of drafts.toSorted((a, b) => a.at - b.at)) this.#add(draft);
    for (const namesakes of this.#byName.values()) namesakes.sort(bySkillFirst);
  }

  resolve(mention: Mention, from: Draft): Resolution {
    let reference = withCanonicalPrefix(mention.text);
    let local = this.#find(mention, mention.text, from) ?? this.#find(mention, reference, from);
    const foreign = local ? undefined : parseForeignReference(reference);
    if (foreign && foreign.org_id !== this.orgId) return { reference, foreign };
    if (foreign) {
      local = this.#byReference.get(foreign.reference);
      // Without our org id in front, a missing name that holds a slash would read as another domain's.
      if (!local && !foreign.reference.includes('/'))
        return this.resolve({ ...mention, text: foreign.reference }, from);
    }
    if (local) reference = referenceOf(local.entry);
    return { reference, local };
  }

  #add(draft: Draft): void {
    const reference = referenceOf(draft.entry);
    const first = this.#byReference.get(reference);
    if (first) {
      const message = `${quote(reference)} is already defined on line ${this.report.position(first.at).line}.`;
      return this.report.error(draft.at, { code: 'duplicate_name', message, fix: 'Rename or remove one of them.' });
    }
    this.#byReference.set(reference, draft);
    const namesakes = this.#byName.get(draft.entry.name);
    if (namesakes) namesakes.push(draft);
    else this.#byName.set(draft.entry.name, [draft]);
  }

  #find({ at }: Mention, text: string, from: Draft): Draft | undefined {
    const typed = this.#byReference.get(text);
    if (typed) return typed;
    const namesakes = this.#byName.get(text) ?? [];
    // An agent that requires its own name means the skill of that name.
    const [best, rival] = namesakes.slice(0, 3).filter((draft) => draft !== from);
    if (best && rival && best.level !== 'private') {
      const message = `${quote(text)} names entries of several kinds, and is read as ${quote(referenceOf(best.entry))}.`;
      this.report.warn(at, { code: 'ambiguous_reference', message, fix: 'Write it as kind:name.' });
    }
    return best ?? namesakes[0];
  }
}

function bySkillFirst({ entry: a }: Draft, { entry: b }: Draft): number {
  return Number(b.kind === 'skill') - Number(a.kind === 'skill') || compareKinds(a, b);
}

/** `Skills: x` gives `skill:x`, and `server:x` gives `mcp:x`. */
function withCanonicalPrefix(text: string): string {
  const [, kind, name] = /^([\w-]+): *(.+)$/.exec(text) ?? [];
  if (kind === undefined) return text;
  return `${prefixOf(kind).replace(/^(?:mcp-?)?server$/, 'mcp')}:${name}`;
}
