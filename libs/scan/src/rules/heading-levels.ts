import type { Hit } from '../finding.js';
import type { Passage } from '../passage.js';
import { excerpt } from '../text/excerpt.js';

export function* headingLevels({ sections = [] }: Passage): Iterable<Hit> {
  // Every page has a title, if only from its file's name.
  let above = 1;
  for (const { heading, level, start } of sections) {
    if (level > above + 1) {
      yield {
        rule: 'heading-level',
        dimension: 'structural',
        severity: 'low',
        confidence: 0.9,
        at: start,
        subject: heading,
        description: `The heading "${excerpt(heading, 80)}" is at level ${level}, straight after level ${above}.`,
        suggestion: `Start it with ${'#'.repeat(above + 1)}, or add the heading that it belongs under.`,
      };
    }
    above = level;
  }
}
