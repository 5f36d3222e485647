import { pageKey } from '../capabilities/parts.js';
import type { Component, Content, HostedFile } from '../model/content.js';
import type { Asset } from '../model/manifest.js';
import { diffApi } from './api.js';
import { added, capped, type Change, changed, missingFrom, oneLine, removed, someOf } from './change.js';

/** Compares the files, and of their outlines only the parts that callers use by name. */
export function diffContent(subject: string, before: Asset, after: Asset): Change[] {
  return [...diffFiles(subject, before.files, after.files), ...diffOutline(subject, before.content, after.content)];
}

function diffFiles(subject: string, before: HostedFile[] = [], after: HostedFile[] = []): Change[] {
  if (before.length > 0 && after.length === 0) {
    // Nobody can install or read the entry any more, and the usual cause is easy to miss.
    const what = 'are no longer hosted; a library.yaml that is sent alone has none';
    return [changed(subject, 'files', [undefined, undefined], true, what)];
  }
  const [old, now] = [statesOf(before), statesOf(after)];
  const paths = {
    added: [...now.keys()].filter((path) => !old.has(path)),
    removed: [...old.keys()].filter((path) => !now.has(path)),
    changed: [...now.keys()].filter((path) => old.has(path) && old.get(path) !== now.get(path)),
  };
  const what = Object.entries(paths).flatMap(([verb, own]) => (own.length > 0 ? `${verb} (${someOf(own)})` : []));
  return what.length > 0 ? [changed(subject, 'files', [undefined, undefined], false, what.join(', '))] : [];
}

function statesOf(files: HostedFile[]): Map<string, string> {
  const states = new Map<string, string>();
  for (const { path, digest, main, version, executable } of files) {
    // One spec may be listed under several versions.
    states.set(path, (states.get(path) ?? '') + JSON.stringify([digest, main, version, executable]));
  }
  return states;
}

function diffOutline(subject: string, before: Content | undefined, after: Content | undefined): Change[] {
  if (before?.type === 'api') return diffApi(subject, before, after?.type === 'api' ? after : undefined);
  if (before?.type === 'components') {
    const changes = diffComponents(subject, before.components, after?.type === 'components' ? after.components : []);
    return capped(subject, 'components', 'changes to components', changes);
  }
  // A page is found by search and not called by a program, so its loss breaks nothing.
  const pages = missingFrom(pageKeysOf(after), pageKeysOf(before)).map((key) => removed(`${subject}/${key}`, false));
  return capped(subject, 'pages', 'pages were removed', pages);
}

function pageKeysOf(content: Content | undefined): string[] {
  return content?.type === 'docs' ? content.pages.map(({ path }) => pageKey(path)) : [];
}

function diffComponents(subject: string, before: Component[], after: Component[]): Change[] {
  const present = new Map(after.map((component) => [component.name, component]));
  const changes = before.flatMap((old) => {
    const now = present.get(old.name);
    return now ? diffComponent(`${subject}/${old.name}`, old, now) : removed(`${subject}/${old.name}`);
  });
  return [...changes, ...missingFrom(namesOf(before), namesOf(after)).map((name) => added(`${subject}/${name}`))];
}

function diffComponent(subject: string, before: Component, after: Component): Change[] {
  const required = ({ props }: Component): string[] => namesOf(props?.filter((prop) => prop.required));
  const choices = ({ variants = {} }: Component): string[] =>
    Object.entries(variants).flatMap(([name, own]) => own.map((choice) => `${oneLine(name)}=${choice}`));
  const breaks: [field: string, verb: string, names: string[]][] = [
    ['props', 'lost', missingFrom(namesOf(after.props), namesOf(before.props))],
    ['props', 'now require', missingFrom(required(before), required(after))],
    ['variants', 'lost', missingFrom(choices(after), choices(before))],
  ];
  return breaks
    .filter(([, , names]) => names.length > 0)
    .map(([field, verb, names]) => changed(subject, field, [undefined, undefined], true, `${verb} ${someOf(names)}`));
}

function namesOf(members: { name: string }[] = []): string[] {
  return members.map(({ name }) => name);
}
