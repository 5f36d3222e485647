import { isDeepStrictEqual } from 'node:util';
import { newlyRequiredInputs, sameInputSchema } from '../compare-schemas.js';
import { isAsset } from '../model/files.js';
import { VISIBILITIES } from '../model/manifest.js';
import type { Asset, Described, Entry, Guarded, Manifest, Server, Tool } from '../model/manifest.js';
import { IDENTITY_KEYS } from '../model/profile.js';
import { referenceOf } from '../model/references.js';
import { added, changed, describeSets, missingFrom, oneLine, removed } from './change.js';
import type { Change } from './change.js';
import { diffContent } from './content.js';

type ListKey<T> = { [K in keyof T]-?: NonNullable<T[K]> extends string[] ? K : never }[keyof T] & string;

/** What a publish of `after` changes. It is empty exactly when the two are equal but for order. */
export function diffManifests(before: Manifest | undefined, after: Manifest): Change[] {
  return [
    ...(before ? diffDomain(before, after) : [added('domain')]),
    ...diffMembers(
      before?.hosts,
      after.hosts,
      (host) => `host:${host}`,
      () => [],
    ),
    ...diffMembers(before?.entries, after.entries, referenceOf, diffEntry),
  ];
}

function diffDomain(before: Manifest, after: Manifest): Change[] {
  return [
    ...diffValues('domain', before, after, ['org_id'], true),
    // The default is not breaking by itself: each entry that it narrows is reported.
    ...diffValues('domain', before, after, ['description', 'contact', 'visibility', ...IDENTITY_KEYS]),
    ...diffSets('domain', before, after, ['supported_protocols']),
  ];
}

function diffMembers<T>(
  before: T[] = [],
  after: T[] = [],
  subjectOf: (member: T) => string,
  compare: (subject: string, before: T, after: T) => Change[],
): Change[] {
  const earlier = new Map(before.map((member) => [subjectOf(member), member]));
  return [
    ...missingFrom(after.map(subjectOf), [...earlier.keys()]).map((subject) => removed(subject)),
    ...after.flatMap((member) => {
      const subject = subjectOf(member);
      const old = earlier.get(subject);
      return old === undefined ? [added(subject)] : compare(subject, old, member);
    }),
  ];
}

function diffEntry(subject: string, before: Entry, after: Entry): Change[] {
  // One reference can move to another part of the document, as from `mcp_servers` to `other.mcps`.
  if (placeOf(before) !== placeOf(after)) return [removed(subject), added(subject)];
  return [
    ...diffDescribed(subject, before, after),
    ...diffGuard(subject, before, after, narrows(before, after)),
    ...diffSets(subject, before, after, ['requires']),
    ...diffValues(subject, before, after, ['source']),
    ...(before.kind === 'server' && after.kind === 'server' ? diffServer(subject, before, after) : []),
    ...(isAsset(before) && isAsset(after) ? diffAsset(subject, before, after) : []),
  ];
}

function placeOf(entry: Entry): string {
  return entry.kind === 'other' ? `other.${entry.section}` : entry.kind;
}

function diffAsset(subject: string, before: Asset, after: Asset): Change[] {
  const [old, now] = [before.a2a, after.a2a];
  const asksMore = (['auth_required', 'scopes'] as const).some((key) => missingFrom(old?.[key], now?.[key]).length > 0);
  const speaksLess = missingFrom(now?.protocol_versions, old?.protocol_versions).length > 0;
  const breaking = old !== undefined && (asksMore || speaksLess || old.transport !== now?.transport);
  return [...diffValues(subject, before, after, ['a2a'], breaking), ...diffContent(subject, before, after)];
}

function diffServer(subject: string, before: Server, after: Server): Change[] {
  const changes = [
    ...diffValues(subject, before, after, ['endpoint', 'version', 'title', 'transport', 'search', 'pin']),
    ...diffSets(subject, before, after, ['fallback_endpoints']),
    ...diffSets(subject, before, after, ['auth_required', 'scopes'], true),
  ];
  if (!before.tools !== !after.tools) {
    const names = (server: Server): string[] | undefined => server.tools?.map(({ name }) => name);
    const what = after.tools ? 'are now declared, so only those are published' : 'are no longer declared';
    changes.push(changed(subject, 'tools', [names(before), names(after)], false, what));
  }
  const toolChanges = diffMembers(
    before.tools,
    after.tools,
    ({ name }) => `${subject}/${name}`,
    (toolSubject, old, tool) => diffTool(toolSubject, old, tool, before),
  );
  return [...changes, ...toolChanges];
}

function diffTool(subject: string, before: Tool, after: Tool, serverBefore: Server): Change[] {
  // Narrowing a tool breaks no one if its server was already as narrow.
  const narrower = narrows(before, after) && narrows(serverBefore, after);
  const changes = [
    ...diffDescribed(subject, before, after),
    ...diffGuard(subject, before, after, narrower),
    ...diffValues(subject, before, after, ['annotations']),
  ];
  if (sameInputSchema(before.input_schema, after.input_schema)) return changes;

  const inputs = newlyRequiredInputs(before.input_schema, after.input_schema);
  const what = inputs.length > 0 ? `now requires ${oneLine(inputs.slice(0, 20).join(', '))}` : 'changed';
  return [
    ...changes,
    changed(subject, 'input_schema', [before.input_schema, after.input_schema], inputs.length > 0, what),
  ];
}

function diffDescribed(subject: string, before: Described, after: Described): Change[] {
  return [
    ...diffValues(subject, before, after, ['description', 'deprecated']),
    ...diffSets(subject, before, after, ['tags', 'examples']),
  ];
}

function diffGuard(subject: string, before: Partial<Guarded>, after: Partial<Guarded>, breaking: boolean): Change[] {
  if (before.visibility !== after.visibility) return diffValues(subject, before, after, ['visibility'], breaking);
  const what = describeSets(audienceOf(before), audienceOf(after));
  return what === '' ? [] : [changed(subject, 'visible_to', [before.visible_to, after.visible_to], breaking, what)];
}

function narrows(before: Partial<Guarded>, after: Partial<Guarded>): boolean {
  const rank = ({ visibility = 'public' }: Partial<Guarded>): number => VISIBILITIES.indexOf(visibility);
  if (rank(before) !== rank(after)) return rank(after) > rank(before);
  return missingFrom(audienceOf(after), audienceOf(before)).length > 0;
}

function audienceOf({ visible_to }: Partial<Guarded>): string[] {
  const { scopes = [], groups = [] } = visible_to ?? {};
  return [...scopes.map((scope) => `scope ${scope}`), ...groups.map((group) => `group ${group}`)];
}

function diffValues<T>(subject: string, before: T, after: T, fields: (keyof T & string)[], breaking = false): Change[] {
  return fields
    .filter((field) => !isDeepStrictEqual(unordered(before[field]), unordered(after[field])))
    .map((field) => changed(subject, field, [before[field], after[field]], breaking));
}

/** The value with its lists and keys sorted, for comparing without regard to order. */
function unordered(value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => JSON.stringify(unordered(item))).toSorted();
  if (typeof value !== 'object' || value === null) return value;
  const fields = Object.entries(value).toSorted(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(fields.map(([key, field]) => [key, unordered(field)]));
}

function diffSets<T>(subject: string, before: T, after: T, fields: ListKey<T>[], gainBreaks = false): Change[] {
  return fields.flatMap((field) => {
    const [old, now] = [before[field], after[field]] as (string[] | undefined)[];
    const what = describeSets(old, now);
    return what === ''
      ? []
      : [changed(subject, field, [old, now], gainBreaks && missingFrom(old, now).length > 0, what)];
  });
}
