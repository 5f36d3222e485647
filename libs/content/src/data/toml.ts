import { type AST, ParseError, parseTOML } from 'toml-eslint-parser';
import { type Data, type Path, Unreadable } from './data.js';
import type { Fields } from './values.js';

/** Parses TOML. Only a syntax error gets a position; a value's is always 0. */
export function readToml(text: string): Data | Unreadable {
  try {
    return { value: tomlValue(parseTOML(text, { tomlVersion: '1.1' })), at: () => 0 };
  } catch (error) {
    if (!(error instanceof ParseError || error instanceof RangeError)) throw error;
    const [at, cause] = error instanceof ParseError ? [error.index, error.message] : [0, 'It is nested too deeply'];
    return new Unreadable(at, {
      code: 'invalid_toml',
      message: `This is not valid TOML. ${cause}.`,
      fix: 'Correct it.',
    });
  }
}

/** The library's own conversion lets a table named `__proto__` write to `Object.prototype`. */
export function tomlValue(program: AST.TOMLProgram): Fields {
  return tableOf(program.body[0].body);
}

function tableOf(body: (AST.TOMLKeyValue | AST.TOMLTable)[], table: Fields = Object.create(null)): Fields {
  for (const node of body) {
    if (node.type === 'TOMLTable') {
      tableOf(node.body, tableAt(table, node.resolvedKey));
    } else {
      const keys = tomlKeys(node.key);
      tableAt(table, keys.slice(0, -1))[keys.at(-1)!] = valueOf(node.value);
    }
  }
  return table;
}

/** A number in the path is an index into a list of tables. */
function tableAt(root: Fields, path: Path): Fields {
  const empty = (next: Path[number] | undefined): object => (typeof next === 'number' ? [] : Object.create(null));
  return path.reduce((table: Fields, key, at) => (table[key] ??= empty(path[at + 1])) as Fields, root);
}

export function tomlKeys({ keys }: AST.TOMLKey): string[] {
  return keys.map((key) => (key.type === 'TOMLBare' ? key.name : key.value));
}

function valueOf(node: AST.TOMLContentNode): unknown {
  if (node.type === 'TOMLArray') return node.elements.map(valueOf);
  return node.type === 'TOMLInlineTable' ? tableOf(node.body) : node.value;
}
