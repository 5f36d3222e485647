import { setImmediate } from 'node:timers/promises';
import { groupBy, type Compilation, compileBundle, LIMITS, type Manifest, quote, referenceOf } from '#manifest';
import { isEntryWanted } from './filter.js';
import { type Json, textOf } from './json.js';
import type { PeerSource } from './model.js';
import { invalid, PeerError, tooMany } from './peer-error.js';

const BATCH_SIZE = 100;

/** An entry as a `library.yaml` would list it. Readers name each key, so nothing else of a peer's gets through. */
export interface Draft {
  section: string;
  fields: Json;
}

export interface About {
  org_id: string;
  description?: string;
  contact?: string;
  homepage?: string;
  supported_protocols?: string[];
}

export interface CompiledDomain {
  manifest: Manifest;
  warnings: string[];
}

/** Filters and compiles all that a document lists. One in which no entry is usable is rubbish, and not empty. */
export async function compileListed(
  source: PeerSource,
  url: string,
  about: About,
  listed: Draft[],
): Promise<CompiledDomain> {
  const drafts = listed.filter(({ fields }) => {
    const name = textOf(fields['name']);
    return name === undefined || isEntryWanted(source, about.org_id, name);
  });
  const compiled = await compileDomain(about, drafts);
  if (listed.length > 0 && drafts.length === listed.length && compiled.manifest.entries.length === 0) {
    throw noUsableEntry(url, compiled.warnings);
  }
  return compiled;
}

export function noUsableEntry(url: string, [first = '']: string[]): PeerError {
  return invalid(url, `lists no usable entry. ${first}`.replace(/\.? ?$/, ''));
}

/** Applies the checks that a team's manifest gets. What fails them is left out, with a warning. */
export async function compileDomain(about: About, drafts: Draft[]): Promise<CompiledDomain> {
  if (drafts.length > LIMITS.entries) throw tooMany(`entries in one domain, in ${about.org_id}`, LIMITS.entries);
  const whole = compileDrafts(about, drafts);
  if (whole.ok && whole.manifest.entries.length === drafts.length) return { manifest: whole.manifest, warnings: [] };

  const bare = { org_id: about.org_id };
  const header = compileDrafts(about, []);
  const { usable, warnings } = await sift(bare, drafts);
  if (!header.ok) warnings.push(`${about.org_id}: its own details are left out. ${complaintOf(header)}`);
  const rest = compileDrafts(header.ok ? about : bare, usable);
  if (rest.ok) return { manifest: rest.manifest, warnings };
  const isTooLarge = rest.faults.some(({ code }) => code === 'too_large');
  throw new PeerError(isTooLarge ? 'peer_too_large' : 'peer_invalid', `${about.org_id}: ${complaintOf(rest)}`);
}

/** A bundle's faults have no positions, so the entries of a batch that fails are tried one by one. */
async function sift(about: About, drafts: Draft[]): Promise<{ usable: Draft[]; warnings: string[] }> {
  const usable: Draft[] = [];
  const warnings: string[] = [];
  const taken = new Set<string>();
  const admit = (batch: Draft[]): string | undefined => {
    const compiled = compileDrafts(about, batch);
    if (!compiled.ok || compiled.manifest.entries.length !== batch.length) return complaintOf(compiled);
    const references = compiled.manifest.entries.map(referenceOf);
    if (references.some((reference) => taken.has(reference))) return 'An earlier entry has the same name.';
    for (const reference of references) taken.add(reference);
    usable.push(...batch);
    return undefined;
  };
  for (let start = 0; start < drafts.length; start += BATCH_SIZE) {
    await setImmediate();
    const batch = drafts.slice(start, start + BATCH_SIZE);
    if (admit(batch) === undefined) continue;
    for (const draft of batch) {
      const [complaint, name] = [admit([draft]), textOf(draft.fields['name'])];
      if (complaint) warnings.push(`${about.org_id}: ${name ? quote(name) : 'an entry'} is skipped. ${complaint}`);
    }
  }
  return { usable, warnings };
}

/** As a bundle, which gets the same checks as a file and spares the YAML parser. */
function compileDrafts(about: About, drafts: Draft[]): Compilation {
  const sections = groupBy(drafts, ({ section }) => section);
  const library = Object.fromEntries([...sections].map(([name, listed]) => [name, listed.map(({ fields }) => fields)]));
  const manifest = { ...about, visibility: 'public', library };
  return compileBundle(Buffer.from(JSON.stringify({ bundle: 1, manifest })));
}

function complaintOf({ faults }: Compilation): string {
  return (faults.find(({ severity }) => severity === 'error') ?? faults[0])?.message ?? 'It is of no known kind.';
}
