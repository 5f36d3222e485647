import { SECTIONS } from '#manifest';
import { compileListed, type RawEntry } from '../compile-domain.js';
import type { OpenedDocument } from '../documents.js';
import { type Json, linkOf, objectOf, textOf, textsOf } from '../json.js';
import { fallbackOrgId } from '../org-id.js';
import { invalid } from '../peer-error.js';
import type { ReadResult } from '../run.js';
import { checkShape } from '../shapes.js';
import { type LinkedRun, readLinked } from './linked.js';

/** Reads the manifest and the index, and no node. Each node becomes a `doc` entry that is named by its id. */
export function readAct(run: LinkedRun): Promise<ReadResult> {
  return readLinked(run, async (documents) => {
    const manifest = await documents.open(run.url);
    checkShape('act', manifest.json, run.url);
    const indexUrl = linkOf(manifest.json['index_url'], manifest.url);
    const index = indexUrl ? await documents.open(indexUrl) : manifest;
    const { nodes } = index.json;
    if (!Array.isArray(nodes)) throw invalid(index.url, 'is not an ACT index, and leads to none');

    const site = objectOf(manifest.json['site']);
    const about = {
      org_id: fallbackOrgId(run.source, run.url),
      description: sentence(site['name'], site['description']),
    };
    const rawEntries = nodes.map((node) => toRawEntry(objectOf(node), manifest, index.url));
    return [await compileListed(run.source, index.url, about, rawEntries)];
  });
}

function toRawEntry({ id, title, summary, tags, source }: Json, manifest: OpenedDocument, indexUrl: string): RawEntry {
  const name = textOf(id);
  const path = (name ?? '').toWellFormed().split('/').map(encodeURIComponent).join('/');
  const nodeUrl = textOf(manifest.json['node_url_template'])?.replace('{id}', () => path);
  const fields = {
    name,
    description: sentence(title, summary),
    tags: textsOf(tags),
    source: linkOf(objectOf(source)['human_url'], indexUrl) ?? linkOf(nodeUrl, manifest.url) ?? indexUrl,
  };
  return { section: SECTIONS.doc, fields };
}

/** An entry has no title, and search must find a node by it. */
function sentence(title: unknown, summary: unknown): string | undefined {
  return [...new Set(textsOf([title, summary]))].join(': ') || undefined;
}
