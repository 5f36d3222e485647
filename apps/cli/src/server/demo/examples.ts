import { cp, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type FrontdeskClient, ProblemError } from '#client';
import type { Manifest } from '#manifest';
import { sendBundle, toUpload } from '../../shared/bundle/upload.js';
import { loadWithFiles } from '../../shared/bundle/with-files.js';
import type { Io } from '../../shared/io.js';
import { DEFAULT_FILE } from '../../shared/manifest/load.js';
import { examplesFolder } from '../../shared/package-files.js';
import type { Context } from '../../shared/terminal/context.js';
import type { Output } from '../../shared/terminal/output.js';
import { type LocalServer, withLocalEndpoints } from './local-server.js';
import { demoFolder } from './server-control.js';

/** The demo's own copy of an example, which names the servers on this machine. */
export function exampleManifest(io: Io, orgId: string): string {
  return join(demoFolder(io), orgId, DEFAULT_FILE);
}

/** Publishes each example domain that has no history, so that a user's later publish or retirement stands. */
export async function publishExamples(
  context: Context,
  client: FrontdeskClient,
  servers: LocalServer[],
): Promise<void> {
  const entries = await readdir(examplesFolder(), { withFileTypes: true });
  const orgIds = entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
  for (const orgId of orgIds.toSorted()) {
    const file = await copyExample(context.io, orgId, servers);
    try {
      if (await hasHistory(client, orgId)) await republishIfMoved(client, orgId, servers);
      else await publishFirst(context, client, orgId, file);
    } catch (error) {
      if (!(error instanceof ProblemError) || !['host_taken', 'revision_mismatch'].includes(error.code)) throw error;
      context.output.note(`The example ${orgId} is left out. ${error.message}`);
    }
  }
}

async function publishFirst(context: Context, client: FrontdeskClient, orgId: string, file: string): Promise<void> {
  const loaded = await loadWithFiles(context, file, {});
  const silent: Pick<Output, 'note' | 'during'> = { note: () => {}, during: (_label, work) => work(() => {}) };
  await sendBundle(silent, client, loaded, (upload) => client.revisions.publish(orgId, upload, { ifMatch: 0 }));
}

/** A copy that is already there keeps the user's edits. */
async function copyExample(io: Io, orgId: string, servers: LocalServer[]): Promise<string> {
  await cp(join(examplesFolder(), orgId), join(demoFolder(io), orgId), { recursive: true, force: false });
  const file = exampleManifest(io, orgId);
  await writeFile(file, withLocalEndpoints(await readFile(file, 'utf8'), servers));
  return file;
}

/** Publishes the live revision again if an example server that it names has moved. */
async function republishIfMoved(client: FrontdeskClient, orgId: string, servers: LocalServer[]): Promise<void> {
  const revision = (await unlessMissing(client.domains.get(orgId)))?.revision;
  if (revision === undefined) return;
  const before = JSON.stringify((await client.revisions.get(orgId, revision)).manifest);
  const after = withLocalEndpoints(before, servers);
  if (after !== before)
    await client.revisions.publish(orgId, toUpload(JSON.parse(after) as Manifest), { ifMatch: revision });
}

async function hasHistory(client: FrontdeskClient, orgId: string): Promise<boolean> {
  return Boolean((await unlessMissing(client.revisions.list(orgId, { limit: 1 })))?.revisions.length);
}

async function unlessMissing<T>(reply: Promise<T>): Promise<T | undefined> {
  try {
    return await reply;
  } catch (error) {
    if (error instanceof ProblemError && error.code === 'domain_not_found') return undefined;
    throw error;
  }
}
