import { kindRow } from '../model/kinds.js';
import type { Entry, Visibility } from '../model/manifest.js';
import { child, textOf } from '../read/node.js';
import type { MapNode } from '../read/node.js';
import type { Report } from '../report.js';
import { compact } from '../values.js';
import { readA2a } from './a2a.js';
import { remoteAddress } from './addresses.js';
import { checkProse, COMMON_KEYS, readDescribed } from './described.js';
import { type Location, LOCATION_KEYS, readLocations } from './locations.js';
import { nameFromPath, readName } from './members.js';
import { readRequires } from './requires.js';
import type { WrittenReference } from './requires.js';
import type { Listing } from './sections.js';
import { readConnection, SERVER_KEYS } from './server.js';
import { nearMissCheck } from './unknown-keys.js';
import { readAccess, toGuard } from './visibility.js';
import type { Access } from './visibility.js';

/** An entry whose references are not resolved yet. It may be private. */
export interface ParsedEntry {
  entry: Entry;
  level: Visibility;
  /** The offset of its name. */
  at: number;
  requires: WrittenReference[];
  replacement?: WrittenReference;
  locations: Location[];
}

const ENTRY_KEYS = [...COMMON_KEYS, 'requires', 'source'];
const checkAssetKeys = nearMissCheck({ ours: ENTRY_KEYS, tolerated: ['sources', 'required', 'resource'] });
const checkServerKeys = nearMissCheck({
  ours: [...ENTRY_KEYS, ...SERVER_KEYS],
  tolerated: ['sources', 'required', 'resource', 'versions', 'transports'],
  synonyms: { url: 'endpoint', auth: 'auth_required', allowed_tools: 'tools' },
});

/** Only the keys named here reach the model, which is what keeps `env`, `headers`, `command` and `args` out of it. */
export function readEntry(listing: Listing, defaults: Access, report: Report): ParsedEntry | undefined {
  const { body, kind } = listing;
  const isServer = kind.kind === 'server';
  (isServer ? checkServerKeys : checkAssetKeys)(body, report);

  const nameNode = listing.name ?? (kind.kind === 'package' ? nameFromPath(child(body, 'path')) : undefined);
  const name = readName({ name: nameNode, body }, report);
  const access = readAccess(body, defaults, report);
  const described = readDescribed(body, report);
  const requires = readRequires(body, report);
  const connection = isServer && readConnection(body, { ...defaults, level: access.level }, report);
  const a2a = kind.kind === 'agent' ? readA2a(child(body, 'a2a'), report) : undefined;
  if (access.level !== 'private') checkProse(body, report);
  if (name === undefined) return undefined;

  const source = readSource(body, isServer);
  const entry = compact({ ...kind, name, ...described, ...toGuard(access), source, ...connection, a2a }) as Entry;
  const replacement = described.deprecated?.replacement;
  const replacementAt = child(child(body, 'deprecated'), 'replacement')?.at ?? body.at;
  return {
    entry,
    level: access.level,
    at: nameNode!.at,
    requires,
    locations: kindRow(kind.kind)?.content ? readLocations(body, kind.kind, report) : [],
    replacement: replacement === undefined ? undefined : { text: replacement, at: replacementAt },
  };
}

/** The first remote location is kept, and local ones never are. */
function readSource(body: MapNode, isServer: boolean): string | undefined {
  // A server's `url` is its address and not its source, unless `source` is a keyword that points at it.
  const keys = isServer && !body.fields.has('source') ? [] : LOCATION_KEYS;
  return keys.map((key) => remoteAddress(textOf(child(body, key)) ?? '')).find((address) => address !== undefined);
}
