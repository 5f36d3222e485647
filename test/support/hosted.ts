import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readContent, textsOf } from '#content';
import {
  ADMIN_SCOPE,
  BUNDLE_MEDIA_TYPE,
  type Caller,
  compile,
  type CompileOptions,
  digestOf,
  formatFault,
  type HostedFile,
  toBundle,
  viewFor,
  withFiles,
} from '#manifest';
import type { Desk } from './desk.js';

/** By the entry's reference, then by path. The first file of any entry but docs is its main one. */
export type Files = Record<string, Record<string, string | Uint8Array>>;

export const OWNER: Caller = { id: 'owner', scopes: [ADMIN_SCOPE], groups: [] };

/** A manifest with files, as the CLI would have it before the upload. */
export function withBlobs(yaml: string | Uint8Array, files: Files = {}, options: CompileOptions = {}) {
  const compiled = compile(yaml, { defaultOrgId: 'team', ...options });
  if (!compiled.ok) throw new Error(compiled.faults.map(formatFault).join('\n'));
  const blobs = new Map<string, Uint8Array>();
  const listed = Object.entries(files).map(([reference, own]): [string, HostedFile[]] => [
    reference,
    Object.entries(own).map(([path, body], index) => {
      const bytes = Buffer.from(body);
      blobs.set(digestOf(bytes), bytes);
      const isMain = index === 0 && !reference.startsWith('doc:');
      return { path, digest: digestOf(bytes), size: bytes.length, main: isMain || undefined };
    }),
  ]);
  return { manifest: withFiles(compiled.manifest, new Map(listed)), blobs };
}

/** The same as a registry would hold it. */
export function hosted(...args: Parameters<typeof withBlobs>) {
  const sent = withBlobs(...args);
  const { ok, manifest, made, faults } = readContent(sent.manifest, sent.blobs);
  const domain = { manifest, hosts: manifest.hosts, revision: 1, texts: textsOf(manifest, sent.blobs) };
  const view = (caller = OWNER) => viewFor(caller, domain)!;
  return { ok, faults, manifest, blobs: new Map([...sent.blobs, ...made]), view };
}

export function publishHosted(desk: Pick<Desk, 'publish'>, ...args: Parameters<typeof withBlobs>) {
  const { manifest, blobs } = withBlobs(...args);
  const headers = { 'content-type': BUNDLE_MEDIA_TYPE };
  return desk.publish(manifest.org_id, toBundle(manifest, blobs), { headers, query: 'allow_breaking' });
}

/** A folder's files, with `SKILL.md` first. */
export function filesIn(folder: string): Files[string] {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => statSync(join(folder, path)).isFile())
    .toSorted((a, b) => Number(b === 'SKILL.md') - Number(a === 'SKILL.md'));
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path))]));
}

/** One of the example teams, as arguments for the functions above. */
export function example(team: string): [Uint8Array, Files] {
  const root = join(import.meta.dirname, '../../examples', team);
  const yaml = readFileSync(join(root, 'library.yaml'));
  const compiled = compile(yaml);
  const files = [...(compiled.ok ? compiled.locations : [])].map(([reference, [location]]) => {
    const path = join(root, location!.text);
    if (basename(path) === 'SKILL.md') return [reference, filesIn(dirname(path))];
    return [reference, statSync(path).isFile() ? { [basename(path)]: readFileSync(path) } : filesIn(path)];
  });
  return [yaml, Object.fromEntries(files)];
}
