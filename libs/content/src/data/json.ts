import { findNodeAtLocation, type Node, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { LIMITS } from '#manifest';
import { type Data, type Path, tooLarge, Unreadable } from './data.js';

export function readJson(text: string): Data | Unreadable {
  try {
    check(text);
  } catch (error) {
    if (error instanceof Unreadable) return error;
    throw error;
  }
  let tree: Node | undefined;
  const at = (path: Path): number => {
    tree ??= parseTree(text);
    return findNodeAtLocation(tree!, [...path])?.offset ?? (path.length > 0 ? at(path.slice(0, -1)) : 0);
  };
  return { value: JSON.parse(text), at };
}

/** The first key that the map at `path` has twice. JSON.parse keeps the last without a word. */
export function repeatedKey(text: string, path: Path): { key: string; at: number } | undefined {
  const keys = new Set<string>();
  const repeated = findNodeAtLocation(parseTree(text)!, [...path])
    ?.children?.map(({ children }) => children![0]!)
    .find(({ value }) => keys.size === keys.add(value).size);
  return repeated && { key: repeated.value, at: repeated.offset };
}

/** JSON.parse does not always say where it failed, and quotes the text when it does not. */
function check(text: string): void {
  let depth = 0;
  const enter = (at: number): void => {
    if (++depth > LIMITS.nesting) throw tooLarge('This JSON', `${LIMITS.nesting} levels`, at);
  };
  const leave = (): void => void depth--;
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onError(code, at) {
        const cause = printParseErrorCode(code)
          .replaceAll(/\B(?=[A-Z][a-z])/g, ' ')
          .toLowerCase();
        const fix = 'Check the quotes and commas here. JSON allows no comments and no final comma.';
        throw new Unreadable(at, { code: 'invalid_json', message: `This is not valid JSON: ${cause}.`, fix });
      },
    },
    { disallowComments: true },
  );
}
