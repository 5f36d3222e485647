import type { ErrorCode } from 'yaml';
import type { Problem } from '../report.js';

const QUOTE_IT = 'Put the whole value in quotes.';
const LINE_UP = 'Line it up with its neighbours, and close any open quote or bracket above it.';

// The parser's own messages are not passed on, because some of them quote the source, which may hold a secret.
const CAUSES: Partial<Record<ErrorCode, [cause: string, fix: string]>> = {
  BAD_DQ_ESCAPE: ['a backslash in double quotes starts no known escape', 'Use single quotes, or double the backslash.'],
  BAD_INDENT: ['the indentation is wrong, or a bracket is not closed', LINE_UP],
  BAD_SCALAR_START: ['a value starts with a character that YAML reserves', QUOTE_IT],
  BLOCK_AS_IMPLICIT_KEY: ['a key is indented under a value', LINE_UP],
  BLOCK_IN_FLOW: ['a comma or a closing bracket is missing', 'Add it, or put the value in quotes.'],
  MISSING_CHAR: ['a closing quote or bracket, a comma, a colon, a dash or a space is missing', 'Add it.'],
  MULTILINE_IMPLICIT_KEY: ['a key runs over more than one line', 'Write "key: value", with a space after the colon.'],
  TAB_AS_INDENT: ['a tab is used as indentation', 'Indent with spaces.'],
};

/** Turns the parser's error at `at` into a message. `isolated` says that the lines after it still parse properly. */
export function syntaxProblem(code: ErrorCode, text: string, at: number): { problem: Problem; isolated: boolean } {
  const lineStart = text.lastIndexOf('\n', Math.max(0, at - 1)) + 1;
  const lineEnd = text.indexOf('\n', at);
  const line = text.slice(lineStart, lineEnd === -1 ? undefined : lineEnd);

  const key = /^[ -]*([\w-]{1,40}): +[^\s"'[{].*:(?: |$)/.exec(line)?.[1];
  if (code === 'BLOCK_AS_IMPLICIT_KEY' && key !== undefined) {
    const fix = `To keep it as text, quote the ${key === 'description' ? key : 'value'}.`;
    return { problem: invalid('an unquoted value holds a colon and a space', fix), isolated: true };
  }
  return {
    problem: invalid(...causeOf(code, line, text.slice(Math.max(0, lineStart - 200), lineStart))),
    isolated: false,
  };
}

function causeOf(code: ErrorCode, line: string, above: string): [cause: string, fix: string] {
  if (/^ *- /.test(line) && above.trimEnd().endsWith('[]')) {
    return ['entries follow a list that "[]" has already closed', 'Remove the "[]" above.'];
  }
  if (line.startsWith('```')) return ['a Markdown code fence is left in the file', 'Remove the ``` lines.'];
  if (/^\s*\/[/*]/.test(line)) return ['a comment starts with a slash', 'Start comments with "#".'];
  if (/(?:^ *|[:-])\u00A0/m.test(`${above.split('\n').at(-2) ?? ''}\n${line}`)) {
    return ['this line or the one above has a no-break space in place of a space', 'Type an ordinary space there.'];
  }
  if (/^(?:<{7}|={7}|>{7})/.test(line)) return ['a merge conflict marker is left in the file', 'Resolve the conflict.'];
  return (
    CAUSES[code] ?? ['something unexpected is here', 'Check the indentation, and put text with punctuation in quotes.']
  );
}

function invalid(cause: string, fix: string): Problem {
  return { code: 'invalid_yaml', message: `This is not valid YAML: ${cause}.`, fix };
}
