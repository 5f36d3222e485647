import type { Entry, Visibility, VisibleTo } from '../model/manifest.js';
import { child, itemsOf, textOf } from '../read/node.js';
import type { MapNode, Node } from '../read/node.js';
import type { Position, Report } from '../report.js';
import { remoteAddress } from './addresses.js';
import { readValue, wrongShape } from './fields.js';
import { name } from './schema.js';

/** Where a manifest says that an entry's files are. It never enters the model. */
export interface Location extends Position {
  /** A path as written, or a remote address without its credentials. */
  text: string;
  remote: boolean;
  /** Its key, if it is listed under an API's `versions`. */
  version?: string;
  /** One word under `source`, which may be a folder's name or only a label. */
  mayBeLabel?: true;
}

/**
 * The files that an entry names, and who may see it, so that they are not uploaded in a more visible entry's folder.
 */
export interface Claim {
  kind: Entry['kind'];
  level: Visibility;
  visible_to?: VisibleTo;
  locations: Location[];
}

/** Dialects put the location under several keys. */
export const LOCATION_KEYS = ['source', 'url', 'file', 'spec', 'path'];

/** One location, or for an API one for each version. */
export function readLocations(body: MapNode, kind: Entry['kind'], report: Report): Location[] {
  const versions = kind === 'api' ? child(body, 'versions') : undefined;
  if (versions?.type === 'map') {
    return [...versions.fields].flatMap(([key, { at, node }]) => {
      if (!textOf(node))
        report.error(at, wrongShape('versions', 'must give a file for each', 'Write "v1: ./v1.yaml".'));
      return locate(node, report, readValue({ type: 'scalar', at, text: key, value: key }, 'versions', name, report));
    });
  }
  const spec = kind === 'api' ? child(body, 'spec') : undefined;
  if (spec?.type === 'list') return itemsOf(spec).flatMap((node) => locate(node, report));

  return statedLocations(body, report).slice(0, 1);
}

/** Every location that an entry states under `LOCATION_KEYS`. Only the first is published. */
export function statedLocations(body: MapNode, report: Report): Location[] {
  const stated = LOCATION_KEYS.flatMap((key) => {
    const node = child(body, key);
    return node && !isKeyword(key, node) ? locate(node, report) : [];
  });
  const word = child(body, 'source');
  if (stated.length > 0 || !word) return stated;
  return locate(word, report).map((location) => ({ ...location, mayBeLabel: true }));
}

function locate(node: Node, report: Report, version?: string): Location[] {
  const text = textOf(node);
  if (!text) return [];
  const address = remoteAddress(text);
  const place = { ...report.position(node.at), version };
  return [{ text: address ?? text.replace(/^local:/, ''), remote: address !== undefined, ...place }];
}

/** As in `source: local` with a `path`, or `source: github` with a `url`. */
function isKeyword(key: string, node: Node): boolean {
  return key === 'source' && /^[\w-]*$/.test(textOf(node) ?? '');
}
