import type { ForeignReference } from '../model/references.js';
import { quote } from '../report.js';
import type { Position, Report } from '../report.js';
import { isPathOrUrl } from './addresses.js';
import { checkCycles } from './cycles.js';
import type { Edge } from './cycles.js';
import type { ParsedEntry } from './entry.js';
import type { WrittenReference } from './requires.js';
import { Resolver } from './resolver.js';
import type { Resolution } from './resolver.js';

/** A `requires` that points into another domain, and where it is written. */
export type ForeignUse = ForeignReference & Position;

/** Writes each entry's references in their typed form, leaving out those that must not be published. */
export function linkEntries(parsedEntries: ParsedEntry[], orgId: string, report: Report): ForeignUse[] {
  const resolver = new Resolver(parsedEntries, orgId, report);
  const graph = new Map<ParsedEntry, Edge[]>();
  const foreign: ForeignUse[] = [];

  for (const parsed of parsedEntries) {
    const resolved = parsed.requires.map((written) => ({ written, target: resolver.resolve(written, parsed) }));
    graph.set(
      parsed,
      resolved.flatMap(({ written, target }) => (target.local ? [{ to: target.local, at: written.at }] : [])),
    );
    if (parsed.level === 'private') continue;

    const requires = new Set<string>();
    for (const { written, target } of resolved) {
      if (requires.has(target.reference) || !mayPublish('requires', written, target, report)) continue;
      requires.add(target.reference);
      if (target.foreign) foreign.push({ ...target.foreign, ...report.position(written.at) });
    }
    if (requires.size > 0) parsed.entry.requires = [...requires];
    linkReplacement(parsed, resolver, report);
  }
  checkCycles(graph, report);
  return foreign;
}

function linkReplacement(parsed: ParsedEntry, resolver: Resolver, report: Report): void {
  const { replacement, entry } = parsed;
  if (!replacement || !entry.deprecated) return;
  const target = resolver.resolve(replacement, parsed);
  if (mayPublish('replacement', replacement, target, report)) entry.deprecated.replacement = target.reference;
  else delete entry.deprecated.replacement;
}

/** Also warns about whatever is wrong with the reference. */
function mayPublish(
  key: string,
  { text, at }: WrittenReference,
  { local, foreign }: Resolution,
  report: Report,
): boolean {
  if (local?.level === 'private') {
    const message = `This "${key}" names a private entry, so it is not published.`;
    report.warn(at, { code: 'private_reference', message, fix: 'Remove it, or give that entry another visibility.' });
    return false;
  }
  if (local) return true;
  if (isPathOrUrl(text) || isPathOrUrl(text.slice(text.indexOf(':') + 1).trim())) {
    const message = `This "${key}" holds a path or an address, so it is not published.`;
    report.warn(at, { code: 'unresolved_reference', message, fix: 'Name an entry, as kind:name.' });
    return false;
  }
  if (!foreign) {
    report.warn(at, {
      code: 'unresolved_reference',
      message: `"${key}" names ${quote(text)}, which is not in this manifest.`,
      fix: "Add that entry, correct the name, or write kind:org_id/name for another domain's. Until then documents leave it out, as they do a hidden entry.",
    });
  }
  return true;
}
