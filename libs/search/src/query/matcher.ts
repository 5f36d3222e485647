import { DocSet } from '../doc-set.js';
import type { Documents } from '../index/documents.js';
import { labelOf } from '../index/labels.js';
import { wordsOf } from '../text/analyzer.js';
import type { Clause, PhraseClause } from './clause.js';
import type { Choices, Reading } from './expansion.js';

/** Each reads the text of every document that has its words, so later phrases are held to their words alone. */
const MAX_PHRASES = 8;

/** Undefined stands for a clause that says nothing, such as a stop word. It is passed over wherever it stands. */
type Matches = DocSet | undefined;

const NONE = new DocSet();

/** Works out which of the visible documents meet a clause. */
export class Matcher {
  private phrases = 0;
  /** Every set costs a pass over the catalog, and 2,000 characters can spell 10,000 words, so equal ones share a set. */
  private readonly byStems = new Map<string, DocSet>();
  private readonly byLabel = new Map<string, DocSet>();
  private readonly complements = new Map<DocSet, DocSet>();

  constructor(
    private readonly documents: Documents,
    private readonly visible: DocSet,
    private readonly reading: Reading,
  ) {}

  meetingAll(clauses: Clause[]): DocSet {
    return everyOf([this.visible, ...clauses.map((clause) => this.match(clause))]) ?? this.visible;
  }

  /** Here `create_issue` asks for either word, as `create issue` would. Beside an operator it asks for both. */
  meetingAny(wishes: Clause[]): Matches {
    return anyOf(
      wishes.map((wish) =>
        wish.type === 'word'
          ? anyOf(
              this.reading
                .of(wish)
                .flat()
                .map((word) => this.holding(word)),
            )
          : this.match(wish),
      ),
    );
  }

  private match(clause: Clause): Matches {
    switch (clause.type) {
      case 'word':
        return anyOf(this.reading.of(clause).map((words) => everyOf(words.map((word) => this.holding(word)))));
      case 'phrase':
        return this.holdingPhrase(clause);
      case 'filter':
        return anyOf(clause.values.map((value) => this.labelled(labelOf(clause.field, value))));
      case 'and':
        return everyOf(clause.clauses.map((inner) => this.match(inner)));
      case 'or':
        return anyOf(clause.clauses.map((inner) => this.match(inner)));
      case 'group':
        return everyOf([this.meetingAny(clause.wishes), ...clause.restrictions.map((inner) => this.match(inner))]);
      case 'not': {
        const ruledOut = this.match(clause.clause);
        return ruledOut && remembered(this.complements, ruledOut, () => this.visible.without(ruledOut));
      }
    }
  }

  labelled(label: string): DocSet {
    const list = this.documents.labels.get(label);
    return list ? remembered(this.byLabel, label, () => list.toSet(new DocSet(this.documents.capacity))) : NONE;
  }

  private holding(choices: Choices): DocSet {
    const { terms, capacity } = this.documents;
    const stems = [...choices.keys()].filter((stem) => terms.has(stem));
    if (stems.length === 0) return NONE;
    return remembered(this.byStems, stems.join(' '), () =>
      stems.reduce((docs, stem) => terms.get(stem)!.toSet(docs), new DocSet(capacity)),
    );
  }

  private holdingPhrase(phrase: PhraseClause): Matches {
    const { parts, wholes = parts } = wordsOf(phrase.text);
    const candidates = anyOf(this.reading.of(phrase).map((words) => everyOf(words.map((word) => this.holding(word)))));
    // One word needs no order, and one ideograph stands only in the terms.
    if (!candidates || parts.length < 2 || this.phrases++ >= MAX_PHRASES) return candidates;

    const orders = [...new Set([parts, wholes])].map((words) => this.documents.sequences.holding(words));
    const docs = new DocSet(this.documents.capacity);
    candidates.and(this.visible).forEach((doc) => {
      if (orders.some((holds) => holds(doc))) docs.add(doc);
    });
    return docs;
  }
}

function everyOf(sets: Matches[]): Matches {
  if (sets.includes(NONE)) return NONE;
  return [...new Set(sets)].reduce((all, set) => (all && set ? all.and(set) : (all ?? set)), undefined);
}

function anyOf(sets: Matches[]): Matches {
  return [...new Set(sets)].reduce((any, set) => (any && set ? any.or(set) : (any ?? set)), undefined);
}

function remembered<K>(known: Map<K, DocSet>, key: K, make: () => DocSet): DocSet {
  const docs = known.get(key) ?? make();
  known.set(key, docs);
  return docs;
}
