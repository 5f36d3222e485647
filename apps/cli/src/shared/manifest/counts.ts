import { VISIBILITIES, type Visibility } from '#manifest';
import { count } from '../terminal/layout.js';

/** Says how many entries each level has, so that an empty public document is no surprise. */
export function countLines(counts: Record<Visibility, number>): string[] {
  const total = VISIBILITIES.reduce((sum, level) => sum + counts[level], 0);
  const levels = VISIBILITIES.map((level) => `${counts[level]} ${level}`).join(', ');
  const summary = `${count(total, 'entry', 'entries')}: ${levels}.`;
  if (counts.public > 0 || total === 0) return [summary];
  return [
    summary,
    'Anonymous callers see none of them. To change that, set "visibility: public" or --visibility public.',
  ];
}
