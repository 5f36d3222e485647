import { LIMITS } from '../limits.js';
import { SECTIONS } from '../model/kinds.js';
import { child, childrenOf, isEmpty, isNull, textNode } from '../read/node.js';
import type { Field, MapNode, Node } from '../read/node.js';
import { holdsOnlyAnchors, looksLikeEntries, WRAPPERS } from '../read/recognize.js';
import { isKnownSection, kindOf, OTHER_SECTIONS, pluralOf } from '../read/section-names.js';
import type { ListKind } from '../read/section-names.js';
import { tooManyEntries } from '../refusals.js';
import { quote } from '../report.js';
import type { Report } from '../report.js';
import { readValue, wrongShape } from './fields.js';
import { isRestriction, misplacedRestriction } from './ignored-restrictions.js';
import { membersOf } from './members.js';
import type { Member } from './members.js';
import { domainFields, name } from './schema.js';
import { nearMissCheck } from './unknown-keys.js';

/** An entry as the file lists it, before its keys are read. */
export interface Listing extends Member {
  kind: ListKind;
}

const OWN_SECTIONS: string[] = Object.values(SECTIONS);

/** Top-level keys of other tools, some of which hold named things that are not capabilities. */
const NOT_ENTRIES = new Set([
  'anchors',
  'authors',
  'bundles',
  'contributors',
  'default_dirs',
  'default_scopes',
  'defaults',
  'definitions',
  'dependencies',
  'env',
  'headers',
  'maintainers',
  'marketplaces',
  'metadata',
  'owners',
  'project_tooling',
  'sources',
  'symlinks',
  'tag_vocabulary',
  'tags',
]);

const checkKindNames = nearMissCheck({ ours: OWN_SECTIONS, tolerated: OTHER_SECTIONS });

/** Finds the entries of every dialect: under a wrapper, at the top level, or in a flat catalogue. */
export function findListings(root: MapNode, report: Report): Listing[] {
  const listings: Listing[] = [];
  for (const [key, field] of root.fields) {
    for (const listing of fromTopLevel(key, field, report)) {
      if (listings.push(listing) > LIMITS.entries) throw tooManyEntries(listing.body.at);
    }
  }
  return listings;
}

/** Whether a top-level key holds entries of the kind that it names. */
export function isTopLevelSection(key: string, node: Node): boolean {
  if (OWN_SECTIONS.includes(key)) return true;
  if (isKnownSection(key)) return node.type === 'list' || childrenOf(node).some(isBody) || looksLikeOneEntry(node);
  return !isReserved(key, node) && looksLikeEntries(node);
}

function looksLikeOneEntry(node: Node): boolean {
  return child(node, 'name') !== undefined && (child(node, 'description') ?? child(node, 'source')) !== undefined;
}

function isReserved(key: string, node: Node): boolean {
  const isExtension = /^(?:x-|[_.](?!_proto__))/.test(key);
  return isExtension || NOT_ENTRIES.has(key) || Object.hasOwn(domainFields, key) || holdsOnlyAnchors(node);
}

function fromTopLevel(key: string, field: Field, report: Report): Listing[] {
  if (WRAPPERS.includes(key)) return fromWrapper(key, field.node, report);
  if (key === 'catalog') return fromCatalog(field.node, report);
  if (key === 'archived') return skipArchived(field, report);
  if (isTopLevelSection(key, field.node)) return fromSection(key, field, report);
  if (!isReserved(key, field.node) && holdsSections(field.node)) {
    const message = `The entries under ${quote(key)} are not published.`;
    report.warn(field.at, { code: 'not_entries', message, fix: 'Move them under "library".' });
  }
  return [];
}

function holdsSections(node: Node): boolean {
  return (
    node.type === 'map' && [...node.fields].some(([key, field]) => isKnownSection(key) && looksLikeEntries(field.node))
  );
}

function fromWrapper(wrapper: string, node: Node, report: Report): Listing[] {
  if (node.type === 'list') return fromCatalog(node, report);
  if (node.type === 'scalar') {
    if (!isNull(node))
      report.error(node.at, wrongShape(wrapper, 'must be a map of kinds', 'Put "skills:" and the like under it.'));
    return [];
  }
  checkKindNames(node, report);
  return [...node.fields].flatMap(([key, field]) => {
    if (key === 'archived') return skipArchived(field, report);
    const isSettings = NOT_ENTRIES.has(key) && !(field.node.type === 'list' && looksLikeEntries(field.node));
    if (isRestriction(key, field.node) && !(key === 'groups' && looksLikeEntries(field.node))) {
      report.error(field.at, misplacedRestriction(key));
    } else if (Object.hasOwn(domainFields, key) && !looksLikeEntries(field.node)) {
      const message = `The key "${key}" is ignored under "${wrapper}".`;
      report.warn(field.at, { code: 'misplaced_key', message, fix: 'Move it to the top level.' });
    } else if (isKnownSection(key) || (field.node.type !== 'scalar' && !isSettings)) {
      return fromSection(key, field, report);
    }
    return [];
  });
}

function fromSection(key: string, { at, node }: Field, report: Report): Listing[] {
  const section = readValue(textNode(key, at), 'kind', name, report);
  if (section === undefined) return [];
  const kind = kindOf(section);
  const holdsSettings = node.type === 'map' && !isEmpty(node) && !child(node, 'name') && !childrenOf(node).some(isBody);
  if (kind.kind === 'other' && holdsSettings) {
    const message = `${quote(key)} is not published, because it holds neither a list of entries nor a map of them.`;
    report.warn(at, {
      code: 'not_entries',
      message,
      fix: 'To publish it, write a list of entries with a "name" each.',
    });
    return [];
  }
  return membersOf(node, report).map((member) => ({ ...member, kind }));
}

function isBody(node: Node): boolean {
  return node.type === 'map' || isNull(node);
}

function fromCatalog(node: Node, report: Report): Listing[] {
  if (node.type === 'scalar') return [];
  return membersOf(node, report).flatMap((member) => {
    const typeNode = child(member.body, 'type');
    if (!typeNode) {
      const message = 'This entry of a flat catalogue does not say what kind it is.';
      report.error(member.body.at, { code: 'type_missing', message, fix: 'Add a "type", such as "type: skill".' });
    }
    const type = typeNode && readValue(typeNode, 'type', name, report);
    return type === undefined ? [] : [{ ...member, kind: kindOf(pluralOf(type)) }];
  });
}

function skipArchived({ at, node }: Field, report: Report): Listing[] {
  if (!childrenOf(node).every(isEmpty)) {
    const fix = 'To publish one, move it back and mark it "deprecated".';
    report.warn(at, { code: 'archived', message: 'Archived entries are not published.', fix });
  }
  return [];
}
