import { DocSet } from '../doc-set.js';
import type { Documents } from '../index/documents.js';
import { labelOf } from '../index/labels.js';
import { wordsOf } from '../text/analyzer.js';
import type { Clause, PhraseClause } from './clause.js';
import type { WeightedStems, QueryExpansion } from './expansion.js';

/** Checking a phrase's word order scans every candidate document, so phrases past this many only need their words. */
const MAX_PHRASES = 8;

/** Undefined for a clause that constrains nothing, such as a stop word. Every operator ignores it. */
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
    private readonly expansion: QueryExpansion,
  ) {}

  matchAll(clauses: Clause[]): DocSet {
    return everyOf([this.visible, ...clauses.map((clause) => this.match(clause))]) ?? this.visible;
  }

  /** Here `create_issue` asks for either word, as `create issue` would. Beside an operator it asks for both. */
  matchAny(wishes: Clause[]): Matches {
    return anyOf(
      wishes.map((wish) =>
        wish.type === 'word'
          ? anyOf(
              this.expansion
                .of(wish)
                .flat()
                .map((word) => this.withTerm(word)),
            )
          : this.match(wish),
      ),
    );
  }

  private match(clause: Clause): Matches {
    switch (clause.type) {
      case 'word':
        return anyOf(this.expansion.of(clause).map((words) => everyOf(words.map((word) => this.withTerm(word)))));
      case 'phrase':
        return this.withPhrase(clause);
      case 'filter':
        return anyOf(clause.values.map((value) => this.labelled(labelOf(clause.field, value))));
      case 'and':
        return everyOf(clause.clauses.map((inner) => this.match(inner)));
      case 'or':
        return anyOf(clause.clauses.map((inner) => this.match(inner)));
      case 'group':
        return everyOf([this.matchAny(clause.wishes), ...clause.restrictions.map((inner) => this.match(inner))]);
      case 'not': {
        const ruledOut = this.match(clause.clause);
        return ruledOut && cached(this.complements, ruledOut, () => this.visible.without(ruledOut));
      }
    }
  }

  labelled(label: string): DocSet {
    const list = this.documents.labels.get(label);
    return list ? cached(this.byLabel, label, () => list.toSet(new DocSet(this.documents.capacity))) : NONE;
  }

  private withTerm(choices: WeightedStems): DocSet {
    const { terms, capacity } = this.documents;
    const stems = [...choices.keys()].filter((stem) => terms.has(stem));
    if (stems.length === 0) return NONE;
    return cached(this.byStems, stems.join(' '), () =>
      stems.reduce((docs, stem) => terms.get(stem)!.toSet(docs), new DocSet(capacity)),
    );
  }

  private withPhrase(phrase: PhraseClause): Matches {
    const { parts, wholes = parts } = wordsOf(phrase.text);
    const candidates = anyOf(
      this.expansion.of(phrase).map((words) => everyOf(words.map((word) => this.withTerm(word)))),
    );
    // A single word has no order to check, and a single ideograph is not in the phrase index.
    if (!candidates || parts.length < 2 || this.phrases++ >= MAX_PHRASES) return candidates;

    const orders = [...new Set([parts, wholes])].map((words) => this.documents.phraseIndex.phraseTest(words));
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

function cached<K>(known: Map<K, DocSet>, key: K, make: () => DocSet): DocSet {
  const docs = known.get(key) ?? make();
  known.set(key, docs);
  return docs;
}
