import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type FrontdeskClient, ProblemError } from '#client';
import type { Context } from '../context.js';
import { DEFAULT_FILE, loadManifest } from '../manifest/load.js';
import { toUpload } from '../manifest/upload.js';
import { examplesFolder } from '../package-files.js';

/** Publishes each example team that has no history, so that a user's later publish or retirement stands. */
export async function publishExamples(context: Context, client: FrontdeskClient): Promise<void> {
  const entries = await readdir(examplesFolder(), { withFileTypes: true });
  const orgIds = entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
  for (const orgId of orgIds.toSorted()) {
    if (await hasHistory(client, orgId)) continue;
    const { manifest } = await loadManifest(context, join(examplesFolder(), orgId, DEFAULT_FILE), {});
    try {
      await client.publish(orgId, toUpload(manifest), { ifMatch: 0 });
    } catch (error) {
      if (!(error instanceof ProblemError) || !['host_taken', 'revision_mismatch'].includes(error.code)) throw error;
      context.output.note(`The example ${orgId} is left out. ${error.message}`);
    }
  }
}

async function hasHistory(client: FrontdeskClient, orgId: string): Promise<boolean> {
  try {
    return (await client.listRevisions(orgId, { limit: 1 })).revisions.length > 0;
  } catch (error) {
    if (error instanceof ProblemError && error.code === 'domain_not_found') return false;
    throw error;
  }
}
