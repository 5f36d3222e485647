import { compile, formatFault } from '#manifest';
import { gather } from '../../shared/bundle/gather.js';
import { readGathered } from '../../shared/bundle/read-gathered.js';
import type { Context } from '../../shared/terminal/context.js';
import { count } from '../../shared/terminal/layout.js';
import type { FoundEntry } from './find-sources.js';
import { type FirstManifest, renderManifest } from './template.js';

/** The entries that can be published as they are. The user is told of the others. */
export async function keepPublishable(context: Context, file: string, first: FirstManifest): Promise<FoundEntry[]> {
  const { output } = context;
  let { entries } = first;
  while (entries.length > 0) {
    const reasons = await firstErrors(context, file, { ...first, entries });
    if (reasons.size === 0) break;
    for (const [{ path }, reason] of reasons) output.note(`warning: ${path} is not listed. ${reason}`);
    entries = entries.filter((entry) => !reasons.has(entry));
  }
  const skills = entries.filter(({ kind }) => kind === 'skill').length;
  if (entries.length > 0) output.note(`Found ${count(skills, 'skill')} and ${count(entries.length - skills, 'API')}.`);
  return entries;
}

async function firstErrors({ io }: Context, file: string, first: FirstManifest): Promise<Map<FoundEntry, string>> {
  const reasons = new Map<FoundEntry, string>();
  // Check the entries as if they were public, so that the entries stay valid when the team widens a private default.
  const text = renderManifest({ ...first, visibility: 'public' });
  const compiled = compile(text, { file });
  if (!compiled.ok) return reasons;
  const gathered = await gather(io, file, { ...compiled, file, source: Buffer.from(text) }, {});

  const byReference = new Map(first.entries.map((entry) => [`${entry.kind}:${entry.name}`, entry]));
  const byLine = new Map([...compiled.locations].map(([reference, [location]]) => [location!.line, reference]));
  const blame = (reference: string | undefined, reason: string): void => {
    const entry = byReference.get(reference ?? '');
    if (entry && !reasons.has(entry)) reasons.set(entry, reason);
  };
  for (const { severity, line, message } of gathered.faults) if (severity === 'error') blame(byLine.get(line), message);
  for (const { entry, fault } of readGathered(compiled.manifest, gathered).faults) {
    if (fault.severity === 'error') blame(entry, formatFault(fault));
  }
  return reasons;
}
