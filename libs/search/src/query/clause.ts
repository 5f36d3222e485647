import type { FilterField } from '../index/labels.js';

/** A whitespace-separated token. It may hold several words, as `create_issue` does. */
export interface WordClause {
  type: 'word';
  text: string;
  mode: 'plain' | 'prefix' | 'fuzzy';
  /** As in `word~1`. */
  edits?: number;
}

export interface PhraseClause {
  type: 'phrase';
  text: string;
}

/** A filter such as `kind:tool,skill`, which matches if any of its values does. */
export interface FilterClause {
  type: 'filter';
  field: FilterField;
  values: string[];
}

export type Leaf = WordClause | PhraseClause | FilterClause;

/**
 * Clauses with no operator between them. A match needs all `restrictions` (filters and exclusions) and at least one of
 * the `wishes` (words and phrases), like `filter` and `should` in a Lucene boolean query.
 */
export interface Group {
  type: 'group';
  wishes: Clause[];
  restrictions: Clause[];
}

export type Clause = Leaf | Group | { type: 'and' | 'or'; clauses: Clause[] } | { type: 'not'; clause: Clause };

/** The words and phrases that a clause asks for, as opposed to those that it rules out. */
export function positiveClausesOf(clause: Clause): (WordClause | PhraseClause)[] {
  if (clause.type === 'word' || clause.type === 'phrase') return [clause];
  return clause.type === 'not' ? [] : childrenOf(clause).flatMap(positiveClausesOf);
}

export function leavesOf(clause: Clause): Leaf[] {
  if (clause.type === 'word' || clause.type === 'phrase' || clause.type === 'filter') return [clause];
  return childrenOf(clause).flatMap(leavesOf);
}

function childrenOf(clause: Clause): Clause[] {
  if (clause.type === 'group') return [...clause.wishes, ...clause.restrictions];
  if (clause.type === 'not') return [clause.clause];
  return 'clauses' in clause ? clause.clauses : [];
}

/** Whether a filter is met. Undefined if that cannot be told. */
type FilterTest = (filter: FilterClause) => boolean | undefined;

/**
 * False if the filters alone, wherever they stand, rule a match out. A filter that cannot be tested may go either way.
 */
export function mayMatch(clause: Clause, testFilter: FilterTest, negated = false): boolean {
  const may = (inner: Clause): boolean => mayMatch(inner, testFilter, negated);
  const all = (clauses: Clause[]): boolean => (negated ? clauses.some(may) : clauses.every(may));
  switch (clause.type) {
    case 'word':
    case 'phrase':
      return true;
    case 'filter':
      return testFilter(clause) !== negated;
    case 'not':
      return mayMatch(clause.clause, testFilter, !negated);
    case 'and':
      return all(clause.clauses);
    case 'or':
      return negated ? clause.clauses.every(may) : clause.clauses.some(may);
    case 'group': {
      const { wishes, restrictions } = clause;
      return all(wishes.length > 0 ? [...restrictions, { type: 'or', clauses: wishes }] : restrictions);
    }
  }
}

/** Whether a query's `kind:` filters let a kind through. For hits that are not in the index. */
export function admitsKind(root: Group, kind: string): boolean {
  return mayMatch(root, ({ field, values }) => (field === 'kind' ? values.includes(kind) : undefined));
}
