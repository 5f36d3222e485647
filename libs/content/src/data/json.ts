import { findNodeAtLocation, type Node, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { LIMITS } from '#manifest';
import { type Data, type Path, tooLarge, Unreadable } from './data.js';

export function readJson(text: string): Data | Unreadable {
  const fault = faultInJson(text, LIMITS.nesting);
  if (fault) return fault;
  let tree: Node | undefined;
  const at = (path: Path): number => {
    tree ??= parseTree(text);
    return findNodeAtLocation(tree!, [...path])?.offset ?? (path.length > 0 ? at(path.slice(0, -1)) : 0);
  };
  return { value: JSON.parse(text), at };
}

/** The first key that the map at `path` has twice. JSON.parse silently keeps the last. */
export function repeatedKey(text: string, path: Path): { key: string; at: number } | undefined {
  const keys = new Set<string>();
  const repeated = findNodeAtLocation(parseTree(text)!, [...path])
    ?.children?.map(({ children }) => children![0]!)
    .find(({ value }) => keys.size === keys.add(value).size);
  return repeated && { key: repeated.value, at: repeated.offset };
}

/** Finds a syntax error. JSON.parse's own message may lack a position and quote the text, which may hold a secret. */
export function faultInJson(text: string, nesting: number): Unreadable | undefined {
  try {
    check(text, nesting);
    return undefined;
  } catch (error) {
    if (error instanceof Unreadable) return error;
    throw error;
  }
}

const CHECK_SYNTAX = 'Check the quotes and commas here. JSON allows no comments and no final comma.';

export function invalidJson(at: number, cause: string, fix = CHECK_SYNTAX): Unreadable {
  return new Unreadable(at, { code: 'invalid_json', message: `This is not valid JSON: ${cause}.`, fix });
}

/** Throws at the first fault, since the parser would go on to report each character of a bad file. */
function check(text: string, nesting: number): void {
  let depth = 0;
  const enter = (at: number): void => {
    if (++depth > nesting) throw tooLarge('This JSON', `${nesting} levels`, at);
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
        if (text.trim() === '') throw invalidJson(at, 'it is empty', 'Check that this is the right file.');
        if (text.startsWith('```', at))
          throw invalidJson(at, 'a Markdown code fence is left in it', 'Remove the ``` lines.');
        const cause = printParseErrorCode(code)
          .replaceAll(/\B(?=[A-Z][a-z])/g, ' ')
          .toLowerCase();
        throw invalidJson(at, cause);
      },
    },
    { disallowComments: true },
  );
}
