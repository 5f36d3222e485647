import { setImmediate } from 'node:timers/promises';
import { groupBy, type Compilation, compileBundle, LIMITS, type Manifest, quote, referenceOf } from '#manifest';
import { isEntryWanted } from './filter.js';
import { type Json, textOf } from './json.js';
import type { PeerSource } from './model.js';
import { invalid, PeerError, tooMany } from './peer-error.js';

const BATCH_SIZE = 100;

/** An entry as a `library.yaml` would list it. Readers name each key, so nothing else of a peer's gets through. */
export interface RawEntry {
  section: string;
  fields: Json;
}

export interface DomainHeader {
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

/**
 * Filters and compiles all that a document lists. Throws if no entry is usable, so that a broken document does not pass
 * for an empty one.
 */
export async function compileListed(
  source: PeerSource,
  url: string,
  about: DomainHeader,
  listed: RawEntry[],
): Promise<CompiledDomain> {
  const rawEntries = listed.filter(({ fields }) => {
    const name = textOf(fields['name']);
    return name === undefined || isEntryWanted(source, about.org_id, name);
  });
  const compiled = await compileDomain(about, rawEntries);
  if (listed.length > 0 && rawEntries.length === listed.length && compiled.manifest.entries.length === 0) {
    throw noUsableEntry(url, compiled.warnings);
  }
  return compiled;
}

export function noUsableEntry(url: string, [first = '']: string[]): PeerError {
  return invalid(url, `lists no usable entry. ${first}`.replace(/\.? ?$/, ''));
}

/** Applies the checks that a published manifest gets. What fails them is left out, with a warning. */
export async function compileDomain(about: DomainHeader, rawEntries: RawEntry[]): Promise<CompiledDomain> {
  if (rawEntries.length > LIMITS.entries) throw tooMany(`entries in one domain, in ${about.org_id}`, LIMITS.entries);
  const whole = compileRawEntries(about, rawEntries);
  if (whole.ok && whole.manifest.entries.length === rawEntries.length)
    return { manifest: whole.manifest, warnings: [] };

  const bare = { org_id: about.org_id };
  const header = compileRawEntries(about, []);
  const { usable, warnings } = await dropInvalidEntries(bare, rawEntries);
  if (!header.ok) warnings.push(`${about.org_id}: its own details are left out. ${firstFaultOf(header)}`);
  const rest = compileRawEntries(header.ok ? about : bare, usable);
  if (rest.ok) return { manifest: rest.manifest, warnings };
  const isTooLarge = rest.faults.some(({ code }) => code === 'too_large');
  throw new PeerError(isTooLarge ? 'peer_too_large' : 'peer_invalid', `${about.org_id}: ${firstFaultOf(rest)}`);
}

/** A bundle's faults have no positions, so the entries of a batch that fails are tried one by one. */
async function dropInvalidEntries(
  about: DomainHeader,
  rawEntries: RawEntry[],
): Promise<{ usable: RawEntry[]; warnings: string[] }> {
  const usable: RawEntry[] = [];
  const warnings: string[] = [];
  const taken = new Set<string>();
  const admit = (batch: RawEntry[]): string | undefined => {
    const compiled = compileRawEntries(about, batch);
    if (!compiled.ok || compiled.manifest.entries.length !== batch.length) return firstFaultOf(compiled);
    const references = compiled.manifest.entries.map(referenceOf);
    if (references.some((reference) => taken.has(reference))) return 'An earlier entry has the same name.';
    for (const reference of references) taken.add(reference);
    usable.push(...batch);
    return undefined;
  };
  for (let start = 0; start < rawEntries.length; start += BATCH_SIZE) {
    await setImmediate();
    const batch = rawEntries.slice(start, start + BATCH_SIZE);
    if (admit(batch) === undefined) continue;
    for (const rawEntry of batch) {
      const [reason, name] = [admit([rawEntry]), textOf(rawEntry.fields['name'])];
      if (reason) warnings.push(`${about.org_id}: ${name ? quote(name) : 'an entry'} is skipped. ${reason}`);
    }
  }
  return { usable, warnings };
}

/** Compiles them as a bundle, which gets the same checks as a file and needs no YAML parsing. */
function compileRawEntries(about: DomainHeader, rawEntries: RawEntry[]): Compilation {
  const sections = groupBy(rawEntries, ({ section }) => section);
  const library = Object.fromEntries([...sections].map(([name, listed]) => [name, listed.map(({ fields }) => fields)]));
  const manifest = { ...about, visibility: 'public', library };
  return compileBundle(Buffer.from(JSON.stringify({ bundle: 1, manifest })));
}

function firstFaultOf({ faults }: Compilation): string {
  return (faults.find(({ severity }) => severity === 'error') ?? faults[0])?.message ?? 'It is of no known kind.';
}
