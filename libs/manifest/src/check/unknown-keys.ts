import type { MapNode } from '../read/node.js';
import { suggester } from '../read/spelling.js';
import { quote } from '../report.js';
import type { Report } from '../report.js';

interface Vocabulary {
  ours: readonly string[];
  /** Keys of other dialects that are close to ours by chance. */
  tolerated?: readonly string[];
  /** Other tools' words for keys of ours. */
  synonyms?: Record<string, string>;
}

/** Makes a check that warns about keys which are not ours but were probably meant to be. */
export function nearMissCheck({
  ours,
  tolerated = [],
  synonyms = {},
}: Vocabulary): (map: MapNode, report: Report) => void {
  const known = new Set([...ours, ...tolerated]);
  const synonymOf = new Map(Object.entries(synonyms));
  const suggest = suggester(ours);
  return (map, report) => {
    for (const [key, { at }] of map.fields) {
      const meant = known.has(key) ? undefined : (synonymOf.get(key) ?? suggest(key));
      if (meant === undefined || (synonymOf.has(key) && map.fields.has(meant))) continue;
      report.warn(at, {
        code: 'unknown_key',
        message: `The key ${quote(key)} is not known.`,
        fix: `Did you mean "${meant}"?`,
      });
    }
  };
}
