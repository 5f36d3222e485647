import { kindRow, type Page } from '#manifest';
import type { Field } from './fields.js';
import { type Flaw, type Hit, isConfident, type Place } from './finding.js';
import type { Glossary, Passage, Role, Rule } from './passage.js';
import { agentInstructions } from './rules/agent-instructions.js';
import { altText } from './rules/alt-text.js';
import { glossaryViolations } from './rules/glossary.js';
import { headingLevels } from './rules/heading-levels.js';
import { hiddenCharacters } from './rules/hidden-characters.js';
import { placeholders } from './rules/placeholders.js';
import { unsourcedFigures } from './rules/unsourced-figures.js';
import { vagueDescriptions } from './rules/vague-descriptions.js';
import { excerpt, placesIn } from './text/excerpt.js';
import { layersOf } from './text/layers.js';
import { type Link, linksIn } from './text/links.js';
import { anchorsOf, outlineOf } from './text/outline.js';

export const MAX_FILE_BYTES = 4 * 1024 * 1024;
/** The most hits of one rule and severity in one text. The rest are reported as these are fixed. */
export const MAX_HITS = 200;

const WORDING_RULES: Rule[] = [
  agentInstructions,
  placeholders,
  vagueDescriptions,
  glossaryViolations,
  unsourcedFigures,
];
const RULES: Rule[] = [hiddenCharacters, ...WORDING_RULES, altText, headingLevels];
const MARKDOWN = /\.(?:md|mdx|markdown)$/i;
const OTHER_TEXT = /\.(?:txt|json|ya?ml|toml|xml|html|sh|py|[cm]?[jt]s)$/i;

/** The result of scanning one file alone. Its links are checked later, against the entry's other files. */
export interface FileScan {
  flaws: Flaw[];
  links: Link[];
  anchors?: string[];
  /** From the front matter of an entry's main file. */
  description?: string;
}

/** A hosted file with the entry that it belongs to. */
export interface ScannedFile {
  kind: string;
  name: string;
  path: string;
  main?: boolean;
}

/** Undefined for a file that is not read, such as an image. */
export function roleOf({ kind, path, main }: ScannedFile): Role | undefined {
  const instructs = kindRow(kind)?.content === 'instructions';
  if (MARKDOWN.test(path) || (main && instructs)) return instructs ? 'instructions' : 'page';
  return main || OTHER_TEXT.test(path) ? 'data' : undefined;
}

export function examineFile(file: ScannedFile, text: string, glossary: Glossary): FileScan {
  const role = roleOf(file) ?? 'data';
  const placeOf = placesIn(text);
  if (role === 'data') return { flaws: withPositions(hitsIn(passageOf({ text, role }, glossary)), placeOf), links: [] };

  const isMdx = /\.mdx$/i.test(file.path);
  const page = outlineOf(text, isMdx);
  const layers = layersOf(text, { start: page?.start, indentsCode: !isMdx });
  const hits = [
    ...hitsIn({ text, role, glossary, sections: page?.sections, ...layers }),
    ...(page ? frontMatterHits(file, text, page, glossary) : []),
  ];
  return {
    flaws: withPositions(hits, placeOf),
    links: linksIn(layers.markup, placeOf),
    anchors: page && anchorsOf(page, text),
    description: file.main ? page?.description : undefined,
  };
}

export function examineField(field: Field, glossary: Glossary): Hit[] {
  return hitsIn(passageOf(field, glossary));
}

/** An entry of the catalog has no file, so it is read as one `label: text` after another. */
export function textOfFields(fields: Field[]): string {
  return fields.map((field) => `${prefixOf(field)}${field.text}\n`).join('');
}

export function examineFields(fields: Field[], glossary: Glossary): FileScan {
  let end = 0;
  const hits = fields.flatMap((field) => {
    const start = end + prefixOf(field).length;
    end = start + field.text.length + 1;
    return examineField(field, glossary).map((hit) => ({ ...hit, at: start + hit.at }));
  });
  return { flaws: withPositions([...capHits(hits)], placesIn(textOfFields(fields))), links: [] };
}

function prefixOf({ label }: Field): string {
  return `${excerpt(label)}: `;
}

function passageOf({ text, role, name }: Pick<Field, 'text' | 'role' | 'name'>, glossary: Glossary): Passage {
  const layers = role === 'data' ? { markup: '', prose: '', comments: [] } : layersOf(text);
  return { text, role, name, glossary, ...layers };
}

function frontMatterHits({ name, main }: ScannedFile, text: string, page: Page, glossary: Glossary): Hit[] {
  if (page.description === undefined) return [];
  const matter = text.slice(0, page.start);
  const key = Math.max(0, matter.search(/^["']?description\b/m));
  const passage = passageOf({ text: page.description, role: main ? 'description' : 'field', name }, glossary);
  return hitsIn(passage, WORDING_RULES).map((hit) => ({ ...hit, at: Math.max(key, matter.indexOf(hit.subject, key)) }));
}

function hitsIn(passage: Passage, rules = RULES): Hit[] {
  return rules.flatMap((rule) => [...capHits(rule(passage))]);
}

/** Drops unconfident hits and caps the rest, by rule and severity, so that many small flaws cannot hide a grave one. */
export function* capHits<T extends Pick<Flaw, 'rule' | 'severity' | 'confidence'>>(hits: Iterable<T>): Iterable<T> {
  const counts = new Map<string, number>();
  for (const hit of hits) {
    const key = hit.rule + hit.severity;
    const count = counts.get(key) ?? 0;
    if (count >= MAX_HITS || !isConfident(hit)) continue;
    counts.set(key, count + 1);
    yield hit;
  }
}

function withPositions(hits: Hit[], placeOf: (at: number) => Place): Flaw[] {
  return hits
    .toSorted((a, b) => a.at - b.at)
    .map(({ at, ...hit }) => ({ ...hit, subject: excerpt(hit.subject), ...placeOf(at) }));
}
