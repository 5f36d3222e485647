import { Composer, isScalar } from 'yaml';
import type { Document, ErrorCode, ParsedNode } from 'yaml';
import { notAManifest } from '../refusals.js';
import { Refusal } from '../report.js';
import type { Report } from '../report.js';
import { syntaxProblem } from './syntax-problems.js';
import { tokensWithinLimits } from './tokens.js';

const MAX_SYNTAX_ERRORS = 100;

type ErrorSource = number | number[] | { offset: number };

/** The file's one YAML document, or undefined if it has syntax errors. */
export function parseYaml(text: string, report: Report): ParsedNode | undefined {
  // Duplicate keys, aliases and merges are left to `buildTree`: the library takes quadratic time over them.
  const composer = new Composer({ schema: 'core', uniqueKeys: false, merge: false, resolveKnownTags: false });
  const onError = errorHandler(text, report);
  // The library's own handler keeps an Error for every complaint, and a bad file can cause a million.
  Object.assign(composer, { onError });

  let contents: ParsedNode | undefined;
  for (const document of composer.compose(tokensWithinLimits(text, report, (at) => onError(at, 'UNEXPECTED_TOKEN')))) {
    for (const error of document.errors) onError(error.pos, error.code);
    if (!hasContents(document)) continue;
    if (contents) throw notAManifest('it holds several YAML documents, and a manifest is one', document.range[0]);
    contents = document.contents!;
  }
  if (report.failed) return undefined;
  if (!contents) throw notAManifest('it is empty');
  return contents;
}

/** Reports syntax errors up to the first that the parser cannot recover from, since that one causes the rest. */
function errorHandler(
  text: string,
  report: Report,
): (source: ErrorSource, code: ErrorCode, message?: string, warning?: boolean) => void {
  let refusal: Refusal | undefined;
  let lastLine = 0;
  let count = 0;
  return (source, code, _message, warning) => {
    // The composer catches what is thrown inside a collection and reports it here again.
    if (refusal) throw refusal;
    const at = typeof source === 'number' ? source : Array.isArray(source) ? source[0]! : source.offset;
    if (warning) {
      if (code !== 'TAG_RESOLVE_FAILED') return;
      const fix = 'Remove it, or put the value in quotes if the "!" is part of the text.';
      return report.warn(at, { code: 'unknown_tag', message: 'This YAML tag is ignored.', fix });
    }
    const { line } = report.position(at);
    if (line === lastLine) return;
    lastLine = line;
    const { problem, isolated } = syntaxProblem(code, text, at);
    if (isolated && ++count < MAX_SYNTAX_ERRORS) return report.error(at, problem);
    refusal = new Refusal(at, problem);
    throw refusal;
  };
}

function hasContents({ contents }: Document.Parsed): boolean {
  return contents !== null && !(isScalar(contents) && contents.value === null);
}
