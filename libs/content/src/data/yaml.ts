import { LIMITS } from '#manifest';
import { type Data, Unreadable } from './data.js';
import { parseYaml } from './parse-yaml.js';

const BOUNDS = { nesting: LIMITS.nesting, aliases: 100, expansion: 20 };

/** For front matter and other small files. With `numbersAsWritten`, numbers become text, so `1.10` keeps its zero. */
export function readYaml(text: string, numbersAsWritten = true): Data | Unreadable {
  try {
    const { value, find } = parseYaml(text, { ...BOUNDS, numbersAsWritten });
    return { value, at: (path) => find(path.map(String)).valueAt };
  } catch (error) {
    if (error instanceof Unreadable) return error;
    throw error;
  }
}
