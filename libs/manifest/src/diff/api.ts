import type { Api, ApiVersion, Operation } from '../model/content.js';
import { added, capped, type Change, changed, missingFrom, oneLine, removed, someOf } from './change.js';

const PARAMETER = /\{([^{}]*)\}/g;

type Key<T> = (member: T) => string;

export function diffApi(subject: string, before: Api, after: Api | undefined): Change[] {
  const versions = after?.versions ?? [];
  const isOnly = before.versions.length === 1 && versions.length === 1;
  const { pairs, lost, gained } = match(before.versions, versions, [
    ({ version }) => version,
    ({ spec }) => (isOnly ? '' : spec),
  ]);
  const named = ({ version }: ApiVersion): string => `${subject}@${oneLine(version)}`;
  const operations = pairs.flatMap(([old, now]) => {
    const suffix = now === versions[0] ? '' : `@${oneLine(now.version)}`;
    return diffOperations(({ id }) => `${subject}/${id}${suffix}`, old, now);
  });
  const displaced = pairs.find(([old, now]) => old === before.versions[0] && now !== versions[0])?.[1];
  return [
    ...capped(subject, 'versions', 'changes to versions', [
      ...lost.map((version) => removed(named(version))),
      ...gained.map((version) => added(named(version))),
      ...pairs
        .filter(([old, now]) => old.version !== now.version)
        .map(([old, now]) => changed(subject, 'version', [old.version, now.version])),
    ]),
    ...capped(subject, 'operations', 'changes to operations', [
      ...operations,
      ...(displaced ? idsMissingFromNewest(subject, displaced, versions[0]!) : []),
    ]),
  ];
}

function diffOperations(subjectOf: Key<Operation>, before: ApiVersion, after: ApiVersion): Change[] {
  const { pairs, lost, gained } = match(before.operations, after.operations, [
    (operation) => `${operation.id} ${routeOf(operation)}`,
    routeOf,
    ({ id }) => id,
  ]);
  const located = (change: Change, operation: Operation): Change => ({
    ...change,
    summary: `${change.summary} (${oneLine(callOf(operation))})`,
  });
  return [
    ...lost.map((operation) => located(removed(subjectOf(operation)), operation)),
    ...pairs.flatMap(([old, now]) => diffOperation(subjectOf(old), old, now)),
    ...gained.map((operation) => located(added(subjectOf(operation)), operation)),
  ];
}

function diffOperation(subject: string, before: Operation, after: Operation): Change[] {
  // A path's parameters are compared with the path, where their names do not count.
  const inPath = [...after.path.matchAll(PARAMETER)].map(([, name]) => name!);
  const inputs = missingFrom([...(before.required ?? []), ...inPath], after.required);
  return [
    before.id !== after.id && changed(subject, 'id', [before.id, after.id], true),
    routeOf(before) !== routeOf(after) && changed(subject, 'route', [callOf(before), callOf(after)], true),
    inputs.length > 0 &&
      changed(subject, 'inputs', [before.required, after.required], true, `now require ${someOf(inputs)}`),
    !before.deprecated && after.deprecated === true && changed(subject, 'deprecated', [undefined, true]),
  ].filter((change) => change !== false);
}

/** An id without a version refers to the newest, so a new version breaks the ids of operations that it lacks. */
function idsMissingFromNewest(subject: string, displaced: ApiVersion, newest: ApiVersion): Change[] {
  const idsOf = ({ operations }: ApiVersion): string[] => operations.map(({ id }) => id);
  return missingFrom(idsOf(newest), idsOf(displaced)).map((id) =>
    changed(`${subject}/${id}`, 'id', [id, `${id}@${displaced.version}`], true),
  );
}

function callOf({ method, path }: Operation): string {
  return `${method} ${path}`;
}

function routeOf(operation: Operation): string {
  return callOf(operation).replaceAll(PARAMETER, '{}');
}

/** Pairs members by the first key, then what is left by the next. */
function match<T>(before: T[], after: T[], keys: Key<T>[]): { pairs: [T, T][]; lost: T[]; gained: T[] } {
  const pairs: [T, T][] = [];
  const [lost, gained] = [new Set(before), new Set(after)];
  for (const keyOf of keys) {
    const candidates = new Map([...gained].map((member) => [keyOf(member), member]));
    for (const old of lost) {
      const now = candidates.get(keyOf(old));
      if (now === undefined || !gained.delete(now)) continue;
      lost.delete(old);
      pairs.push([old, now]);
    }
  }
  return { pairs, lost: [...lost], gained: [...gained] };
}
