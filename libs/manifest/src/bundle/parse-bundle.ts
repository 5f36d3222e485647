import { checkExpandedSize } from '../check/size.js';
import { LIMITS } from '../limits.js';
import { decodeText } from '../read/decode.js';
import type { Node, ScalarNode } from '../read/node.js';
import { invalidBundle, tooDeep, tooLarge } from '../refusals.js';
import { isJsonDeeperThan, parseJson } from '../values.js';
import { type BundleFiles, readBundleFiles } from './bundle-files.js';

/** What is inside a bundle. The manifest's values have no positions. */
export function parseBundle(bytes: Uint8Array): BundleFiles & { root: Node } {
  if (bytes.byteLength > LIMITS.bundleBytes) throw tooLarge('The bundle', LIMITS.bundleBytes);
  const text = decodeText(bytes);
  // One level more, for the object that wraps the manifest.
  if (isJsonDeeperThan(LIMITS.nesting + 1, text)) throw tooDeep(0);
  const json = parseJson(text);
  if (json === undefined) throw invalidBundle('it is not valid JSON');
  const { bundle, manifest, files, blobs } = Object(json) as Record<string, unknown>;
  if ((bundle !== 1 && bundle !== 2) || manifest === undefined) {
    throw invalidBundle('it must be { "bundle": 1 or 2, "manifest": { … } }');
  }
  checkExpandedSize(manifest);
  return { root: toNode(manifest), ...readBundleFiles(bundle === 2 ? { files, blobs } : {}) };
}

function toNode(value: unknown): Node {
  if (Array.isArray(value)) return { type: 'list', at: 0, items: value.map(toNode) };
  if (typeof value !== 'object' || value === null) {
    return { type: 'scalar', at: 0, text: String(value ?? ''), value: value as ScalarNode['value'] };
  }
  const fields = new Map(Object.entries(value).map(([key, item]) => [key, { at: 0, node: toNode(item) }]));
  return { type: 'map', at: 0, fields };
}
