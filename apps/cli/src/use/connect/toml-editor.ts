import { type AST, ParseError, parseTOML } from 'toml-eslint-parser';
import { type ConfigEntry, tomlPairs, toToml } from '#client';
import { tomlKeys, tomlValue } from '#content';
import { isObject } from '#manifest/values';
import { type Addition, type Editor, lineEndOf, lineStartAt, type Splice, spliced, SyntaxFault } from './editor.js';

/** A header or a `key = value` outside any braces, with the whole path that it defines. */
interface Statement {
  path: (string | number)[];
  node: AST.TOMLTable | AST.TOMLKeyValue;
}

export const tomlEditor: Editor = {
  read(text: string, rootKey: string): Record<string, unknown> {
    const program = parse(text);
    const value = tomlValue(program);
    if (value[rootKey] === undefined || isObject(value[rootKey])) return value;
    const { node } = statementsOf(program).find(({ path }) => path[0] === rootKey)!;
    throw new SyntaxFault(`${rootKey} must be a table, as in [${rootKey}.NAME].`, node.range[0]);
  },

  put(text: string, addition: Addition): string {
    const { rootKey, name, entry } = addition;
    const servers = statementsOf(parse(text)).filter(({ path }) => path[0] === rootKey);
    const whole = servers.find(({ path }) => path.length === 1)?.node;
    if (whole?.type === 'TOMLKeyValue') return putInline(text, whole.value as AST.TOMLInlineTable, addition);

    const own = servers.filter(({ path }) => path[1] === name);
    const main = own.find(({ path }) => path.length === 2)?.node;
    if (main?.type === 'TOMLKeyValue') return replaceValue(text, main, entry);

    const lineEnd = lineEndOf(text);
    const lines = tomlPairs(entry).join(lineEnd);
    const removals = own.filter(({ node }) => node !== main).map(({ node }) => removal(text, node));
    if (main) {
      const start = endOfLine(text, main.key.range[1]);
      return spliced(text, [{ start, text: lineEnd + lines }, ...removals]);
    }
    const rest = spliced(text, removals);
    const gap = rest === '' || /\n\r?\n$/.test(rest) ? '' : lineEnd.repeat(rest.endsWith('\n') ? 1 : 2);
    return `${rest}${gap}[${rootKey}.${name}]${lineEnd}${lines}${lineEnd}`;
  },
};

function parse(text: string): AST.TOMLProgram {
  try {
    return parseTOML(text, { tomlVersion: '1.1' });
  } catch (error) {
    if (error instanceof ParseError) throw new SyntaxFault(`${error.message}.`, error.index);
    throw error;
  }
}

function statementsOf(program: AST.TOMLProgram): Statement[] {
  return program.body[0].body.flatMap((node): Statement[] => {
    if (node.type === 'TOMLKeyValue') return [{ path: tomlKeys(node.key), node }];
    const pairs = node.body.map((pair) => ({
      path: [...node.resolvedKey, ...tomlKeys(pair.key)],
      node: pair,
    }));
    return [{ path: node.resolvedKey, node }, ...pairs];
  });
}

/** No header may add to a table that was written in braces. */
function putInline(text: string, table: AST.TOMLInlineTable, { name, entry }: Addition): string {
  const existing = table.body.find(({ key }) => tomlKeys(key).join('.') === name);
  if (existing) return replaceValue(text, existing, entry);
  const last = table.body.at(-1);
  const start = last ? last.range[1] : table.range[0] + 1;
  return spliced(text, [{ start, text: `${last ? ',' : ''} ${name} = ${toToml(entry)}` }]);
}

function replaceValue(text: string, { value: { range } }: AST.TOMLKeyValue, entry: ConfigEntry): string {
  return spliced(text, [{ start: range[0], end: range[1], text: toToml(entry) }]);
}

/** Takes the statement's lines away, but leaves a comment that follows it. */
function removal(text: string, node: Statement['node']): Splice {
  const start = node.range[0];
  const end = node.type === 'TOMLKeyValue' ? node.range[1] : endOfHeader(text, node);
  const lineEnd = endOfLine(text, end);
  const after = text.slice(end, lineEnd);
  if (after.trim() !== '') return { start, end: end + after.indexOf('#'), text: '' };
  return { start: lineStartAt(text, start), end: text.indexOf('\n', lineEnd) + 1 || text.length, text: '' };
}

function endOfHeader(text: string, { key, kind }: AST.TOMLTable): number {
  return text.indexOf(']', key.range[1]) + (kind === 'array' ? 2 : 1);
}

function endOfLine(text: string, offset: number): number {
  return offset + text.slice(offset).search(/\r?\n|$/);
}
