import { isObject } from '#manifest';
import { type Data, tooLarge, Unreadable } from '../data/data.js';
import type { Fields } from '../data/values.js';
import { readYaml } from '../data/yaml.js';

const MAX_LENGTH = 64 * 1024;
const OPENING = /^---[ \t]*(?:\r\n?|\n)/;
const CLOSING = /(?<![^\r\n])(?:---|\.\.\.)[ \t]*(?:\r\n?|\n|$)/;

export interface FrontMatter extends Pick<Data, 'at'> {
  fields: Fields;
  /** Where the text after it starts. */
  start: number;
}

const NONE: FrontMatter = { fields: {}, start: 0, at: () => 0 };

/** Where it is `expected`, an opening `---` is never taken for a Markdown rule. */
export function readFrontMatter(text: string, { expected = false } = {}): FrontMatter | Unreadable {
  const from = OPENING.exec(text)?.[0].length;
  if (from === undefined) return NONE;
  const rest = text.slice(from);
  const closing = CLOSING.exec(rest);
  const yaml = rest.slice(0, closing?.index);
  const isMeant = expected || looksLikeFrontMatter(yaml, closing !== null);
  const found = closing ? parse(yaml, from, from + closing.index + closing[0].length, !expected) : unclosed();
  return isMeant || (!(found instanceof Unreadable) && Object.keys(found.fields).length > 0) ? found : NONE;
}

function parse(yaml: string, from: number, start: number, numbersAsWritten: boolean): FrontMatter | Unreadable {
  if (yaml.length > MAX_LENGTH) return tooLarge('The front matter', '65,536 characters');
  const data = readYaml(yaml, numbersAsWritten);
  if (data instanceof Unreadable)
    return new Unreadable(from + data.at, { ...data.problem, code: 'invalid_front_matter' });
  const fields = data.value ?? {};
  if (isObject(fields)) return { fields, start, at: (path) => from + data.at(path) };
  return new Unreadable(from + data.at([]), {
    code: 'invalid_front_matter',
    message: 'The front matter is not a map.',
    fix: 'Write it as "key: value" lines, with a space after each colon.',
  });
}

function unclosed(): Unreadable {
  const fix = 'Add a line with "---" after its last key.';
  return new Unreadable(0, { code: 'invalid_front_matter', message: 'The front matter is never closed.', fix });
}

/** Tells front matter from prose after a `---` rule: it starts with a key, or is one closed block with no heading. */
function looksLikeFrontMatter(yaml: string, isClosed: boolean): boolean {
  const lines = yaml.slice(0, MAX_LENGTH).split(/\r\n?|\n/);
  if (/^["']?[\w.-]+["']?:(?:\s|$)/.test(lines.find((line) => !line.startsWith('#')) ?? '')) return true;
  if (!isClosed) return false;
  return yaml.trim() === '' || (!yaml.startsWith('#') && lines.slice(0, -1).every((line) => line.trim() !== ''));
}
