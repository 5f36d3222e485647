import { SECTIONS } from '../model/kinds.js';
import type { Manifest, Visibility } from '../model/manifest.js';
import { type Identity, IDENTITY_KEYS } from '../model/profile.js';
import { child, textNode, textOf } from '../read/node.js';
import type { MapNode } from '../read/node.js';
import { WRAPPERS } from '../read/recognize.js';
import { OTHER_SECTIONS } from '../read/section-names.js';
import type { Report } from '../report.js';
import { checkProse } from './described.js';
import { readFields, readValue } from './fields.js';
import { readIdentity } from './identity.js';
import { checkOwnKeys, nestedRestrictions } from './ignored-restrictions.js';
import { domainFields } from './schema.js';
import { isTopLevelSection } from './sections.js';
import { nearMissCheck } from './unknown-keys.js';

export interface DomainOptions {
  /** Overrides the file's. */
  orgId?: string;
  /** Used only when neither `orgId` nor the file names one. */
  defaultOrgId?: string;
  /** Overrides the file's, unless it is empty. */
  hosts?: string[];
}

type Domain = Pick<Manifest, 'org_id' | 'hosts' | 'description' | 'contact' | 'supported_protocols'> & Identity;

const { org_id, hosts, host, ...aboutFields } = domainFields;

const checkTopLevelKeys = nearMissCheck({
  ours: [...Object.keys(domainFields), ...IDENTITY_KEYS, ...Object.values(SECTIONS), ...WRAPPERS, 'catalog'],
  tolerated: OTHER_SECTIONS,
});

/** Reads the top-level keys that describe the domain. `level` is the default visibility. */
export function readDomain(root: MapNode, options: DomainOptions, level: Visibility, report: Report): Domain {
  checkTopLevelKeys(root, report);
  checkOwnKeys(root, level, report);
  checkProse(root, report);
  for (const [key, { node }] of root.fields) {
    if (WRAPPERS.includes(key) || isTopLevelSection(key, node) || node.aliased) continue;
    // Only a warning, since a block such as `defaults:` is left behind when a tool expands the file's anchors.
    for (const { at, problem } of nestedRestrictions(key, node, level)) report.warn(at, problem);
  }
  return {
    org_id: readOrgId(root, options, report) ?? '',
    hosts: readHosts(root, options, report),
    ...readFields(root, aboutFields, report),
    ...readIdentity(root, report),
  };
}

function readOrgId(root: MapNode, options: DomainOptions, report: Report): string | undefined {
  const node = child(root, 'org_id');
  const isStated = node !== undefined && (node.type !== 'scalar' || !!textOf(node));
  if (isStated && options.orgId === undefined) return readValue(node, 'org_id', org_id, report);

  const given = options.orgId ?? options.defaultOrgId;
  if (given !== undefined) return readValue(textNode(given, 0), '--org-id', org_id, report);
  const fix = 'Add a line such as "org_id: my-team", or pass --org-id.';
  report.error(0, { code: 'org_id_missing', message: 'The manifest does not say which domain it is for.', fix });
  return undefined;
}

function readHosts(root: MapNode, options: DomainOptions, report: Report): string[] {
  const lists = options.hosts?.length
    ? options.hosts.map((given) => readValue(textNode(given, 0), '--host', host, report) ?? [])
    : Object.values(readFields(root, { hosts, host }, report));
  return [...new Set(lists.flat())].toSorted();
}
