import { VISIBILITIES } from '../model/manifest.js';
import type { Visibility } from '../model/manifest.js';
import { flagOf, isEmpty, textOf } from '../read/node.js';
import type { MapNode, Node } from '../read/node.js';
import { fold, suggester } from '../read/spelling.js';
import { quote } from '../report.js';
import type { Problem, Report } from '../report.js';

// Unknown keys are tolerated, except where ignoring one would show an entry more widely than its author meant.

const GUARD_KEYS = ['visibility', 'visible_to'];
const suggestGuardKey = suggester(GUARD_KEYS);

const HIDING_FLAG = /^(?:is)?(private|hidden|hide|secret|confidential|unlisted|internal|restricted)(?:only)?$/;
const SHOWING_FLAG = /^(?:is)?(public|publish|published|listed|exposed?|discoverable)$/;
const LEVEL_KEY = /^(?:access|accesslevel|audience|privacy|exposure|scope|classification)$/;
const AUDIENCE_KEY = /^(?:groups|allowed(?:groups|scopes|users|teams|roles)|restrict(?:ed)?to|sharedwith|acl)$/;
/** Maps whose keys the user names, or that are checked on their own. */
const OPAQUE_KEYS = new Set(['env', 'headers', 'tools', 'visible_to']);

/** The key that was meant, if this is `visibility`, `visible_to` or a misspelling of one. */
export function guardKeyLike(key: string): string | undefined {
  // `{ visibility:private }`, without the space, is one key.
  const word = key.replace(/[:=].*/s, '');
  if (/^(?:default)?visibilit(?:y|ies)(?:level|default)?$/.test(fold(word))) return 'visibility';
  return /^visible(?:for|by|only\w*)$/.test(fold(word)) ? 'visible_to' : suggestGuardKey(word);
}

/** For a map that may hold `visibility` and `visible_to`, and that came out at `level`. */
export function checkOwnKeys(map: MapNode, level: Visibility, report: Report): void {
  for (const [key, { at, node }] of map.fields) {
    if (GUARD_KEYS.includes(key)) continue;
    const meant = guardKeyLike(key);
    if (meant !== undefined) {
      const message = `The key ${quote(key)} looks like a misspelt "${meant}", and ignoring it could expose an entry.`;
      report.error(at, { code: 'misspelt_visibility', message, fix: `Write "${meant}: …".` });
      continue;
    }
    const requested = requestedLevel(key, node);
    if (isNarrower(requested, level)) report.error(at, ignoredRestriction(key, requested));
  }
}

/** Finds restrictions one level too deep, such as `metadata: { visibility: private }`. */
export function nestedRestrictions(key: string, node: Node, level: Visibility): { at: number; problem: Problem }[] {
  if (node.type !== 'map' || OPAQUE_KEYS.has(key)) return [];
  return [...node.fields].flatMap(([inner, field]) => {
    const requested = key === 'metadata' || GUARD_KEYS.includes(inner) ? requestedLevel(inner, field.node) : undefined;
    return isNarrower(requested, level) ? [{ at: field.at, problem: ignoredRestriction(inner, requested) }] : [];
  });
}

/** Whether a key that stands among kinds or entries is an attempt to restrict them. */
export function isRestriction(key: string, node: Node): boolean {
  return guardKeyLike(key) !== undefined || requestedLevel(key, node) !== undefined;
}

export function misplacedRestriction(key: string): Problem {
  return {
    code: 'misplaced_visibility',
    message: `The key ${quote(key)} has no effect here, and ignoring it could expose entries.`,
    fix: 'Put "visibility" or "visible_to" on each entry, or at the top level as the default.',
  };
}

/** The visibility that another tool's key asks for, such as `hidden: true`. */
function requestedLevel(key: string, node: Node): Visibility | undefined {
  const word = fold(key);
  const hiding = HIDING_FLAG.exec(word)?.[1];
  if (hiding !== undefined) {
    // A `secret` that is not a flag is a credential, which is dropped like any other unknown key.
    const isSet = flagOf(node) ?? (hiding !== 'secret' && !isEmpty(node) && textOf(node) !== '0');
    return isSet ? (levelNamed(hiding) ?? 'private') : undefined;
  }
  if (SHOWING_FLAG.test(word) && flagOf(node) === false) return word.endsWith('public') ? 'internal' : 'private';
  if (key === 'visibility' || LEVEL_KEY.test(word)) return levelNamed(textOf(node)?.toLowerCase());
  return (key === 'visible_to' || AUDIENCE_KEY.test(word)) && !isEmpty(node) ? 'restricted' : undefined;
}

function levelNamed(word: string | undefined): Visibility | undefined {
  return VISIBILITIES.find((level) => level === word);
}

function isNarrower(requested: Visibility | undefined, level: Visibility): requested is Visibility {
  return requested !== undefined && VISIBILITIES.indexOf(requested) > VISIBILITIES.indexOf(level);
}

function ignoredRestriction(key: string, requested: Visibility): Problem {
  const instead = requested === 'restricted' ? 'visible_to: { scopes: […], groups: […] }' : `visibility: ${requested}`;
  return {
    code: 'ignored_restriction',
    message: `The key ${quote(key)} reads like a restriction, but hides nothing here.`,
    fix: `Write "${instead}" on the entry itself or at the top level, or remove this key.`,
  };
}
