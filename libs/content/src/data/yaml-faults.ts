import type { ErrorCode } from 'yaml';
import { syntaxProblem } from '#manifest';
import { Unreadable } from './data.js';

/** A plain value that holds ": ", starts with a reserved character, or goes on after a bracket or quote. */
const NEEDS_QUOTES =
  /^[ -]{0,80}([\w-]{1,40}): +(?:[^\s"'[{].*:(?:\s|$)|[@`%*&]|[[{"'].*[\]}"'] *[^\s#]|\{\{|[|>] +[^\s#])/;

/** The parser's own messages are not passed on, because they quote the source, which may hold a secret. */
export function syntaxError(text: string, at: number, code: ErrorCode = 'UNEXPECTED_TOKEN'): Unreadable {
  const start = text.lastIndexOf('\n', Math.max(0, at - 1)) + 1;
  const key = NEEDS_QUOTES.exec(text.slice(start, start + 2000))?.[1];
  if (key === undefined) return new Unreadable(at, syntaxProblem(code, text, at).problem);
  const fix = `To keep it as text, quote the whole value, or write "${key}: |" and indent the text below.`;
  return invalid(at, `the value of "${key}" holds punctuation that YAML reads as syntax`, fix);
}

export function invalid(at: number, cause: string, fix: string): Unreadable {
  return new Unreadable(at, { code: 'invalid_yaml', message: `This is not valid YAML: ${cause}.`, fix });
}
