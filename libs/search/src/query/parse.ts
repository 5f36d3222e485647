import { type Clause, type FilterClause, type Group, leavesOf, positiveClausesOf } from './clause.js';
import { type Token, tokensOf } from './tokens.js';

const MAX_NESTING = 16;
/**
 * The fewest words of a quoted text that `unquoted` takes for a sentence. A shorter one is surely meant as a phrase.
 */
const SHORTEST_SENTENCE = 7;
/** This query lists everything, as an empty one does. */
const EVERYTHING = '*';

export interface Query {
  root: Group;
  /** What is asked for, without operators and filters. */
  text: string;
  /** Whether it states a need in plain words, which an entry may meet without holding any of them. */
  isLoose: boolean;
}

/** Never fails: an operator with nothing to join, or a bracket with no partner, is passed over. */
export function parseQuery(source: string): Query {
  const root = new Parser(withoutStrayBrackets(tokensOf(source))).group();
  const [wanted, leaves] = [positiveClausesOf(root), leavesOf(root)];
  // A query of nothing but operators, such as "NOT", is searched as words.
  if (leaves.length === 0 && /[A-Z]/.test(source)) return parseQuery(source.toLowerCase());

  const isPlain = wanted.length === leaves.length;
  const text = isPlain && wanted.length > 0 ? source.trim() : wanted.map((clause) => clause.text).join(' ');
  if (text === EVERYTHING) return { root, text: '', isLoose: false };
  return { root, text, isLoose: root.wishes.some(hasLooseWord) };
}

/** The plain words of a query that is one whole sentence in quotes, as a pasted request often is. */
export function unquoted({ root }: Query): Query | undefined {
  const [only, ...others] = leavesOf(root);
  if (only?.type !== 'phrase' || others.length > 0 || root.restrictions.length > 0) return undefined;
  const words = only.text.trim().split(/\s+/);
  return words.length >= SHORTEST_SENTENCE ? parseQuery(only.text) : undefined;
}

function hasLooseWord(clause: Clause): boolean {
  if (clause.type === 'group') return clause.restrictions.length === 0 && clause.wishes.some(hasLooseWord);
  return clause.type === 'word' && clause.mode === 'plain';
}

/** Drops brackets that have no partner or nest too deeply. */
function withoutStrayBrackets(tokens: Token[]): Token[] {
  const paired = new Set<number>();
  const open: number[] = [];
  for (const [index, token] of tokens.entries()) {
    if (token === '(') open.push(index);
    const start = token === ')' ? open.pop() : undefined;
    if (start !== undefined && open.length < MAX_NESTING) paired.add(start).add(index);
  }
  return tokens.filter((token, index) => (token !== '(' && token !== ')') || paired.has(index));
}

/** From the tightest binding: `NOT`, `AND`, `OR`, then clauses with no operator between them. */
class Parser {
  private next = 0;

  constructor(private readonly tokens: Token[]) {}

  group(): Group {
    const clauses: Clause[] = [];
    while (this.next < this.tokens.length && !this.take(')')) {
      const clause = this.joined('OR', () => this.joined('AND', () => this.operand()));
      if (clause) clauses.push(clause);
    }
    return groupOf(clauses);
  }

  private joined(operator: 'AND' | 'OR', operand: () => Clause | undefined): Clause | undefined {
    const clauses: Clause[] = [];
    do {
      const clause = operand();
      if (clause) clauses.push(clause);
    } while (this.take(operator));
    return clauses.length > 1 ? { type: operator === 'AND' ? 'and' : 'or', clauses } : clauses[0];
  }

  private operand(): Clause | undefined {
    let negated = false;
    while (this.take('NOT')) negated = !negated;
    const clause = this.take('(') ? this.group() : this.leaf();
    if (clause?.type === 'group' && leavesOf(clause).length === 0) return undefined;
    return clause && negated ? { type: 'not', clause } : clause;
  }

  private leaf(): Clause | undefined {
    const token = this.tokens[this.next];
    if (typeof token !== 'object') return undefined;
    this.next++;
    return token;
  }

  private take(token: Token): boolean {
    const found = this.tokens[this.next] === token;
    if (found) this.next++;
    return found;
  }
}

/** Two filters on one field are alternatives, since nothing is of two kinds. */
function groupOf(clauses: Clause[]): Group {
  const group: Group = { type: 'group', wishes: [], restrictions: [] };
  const filters = new Map<string, FilterClause>();
  for (const clause of clauses.flatMap(withRestrictionsApart)) {
    if (clause.type !== 'filter') group[positiveClausesOf(clause).length > 0 ? 'wishes' : 'restrictions'].push(clause);
    else
      filters.set(clause.field, {
        ...clause,
        values: [...(filters.get(clause.field)?.values ?? []), ...clause.values],
      });
  }
  group.restrictions.push(...filters.values());
  return group;
}

/** In `rotate keys AND org:payments` the filter is meant for both words, and not only for the one beside it. */
function withRestrictionsApart(clause: Clause): Clause[] {
  if (clause.type !== 'and') return [clause];
  const wishes = clause.clauses.filter((inner) => positiveClausesOf(inner).length > 0);
  const restrictions = clause.clauses.filter((inner) => !wishes.includes(inner));
  if (wishes.length === 0 || restrictions.length === 0) return [clause];
  const restriction: Clause = restrictions.length > 1 ? { type: 'and', clauses: restrictions } : restrictions[0]!;
  return [{ type: 'and', clauses: wishes }, restriction];
}
