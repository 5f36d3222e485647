import { posix } from 'node:path';
import { z } from 'zod';
import { percentDecoded } from '#manifest';
import { type Place, place } from '../finding.js';

const TARGET = /\]\(\s{0,9}(?:<([^<>\n]{1,1000})>|((?:[^\s()]|\([^\s()]{0,100}\)){1,1000})(?=\)|\s{1,9}["'()]))/y;
const DEFINITION = /^ {0,3}\[[^[\]^\n]{1,200}\]:[ \t]{0,9}<?([^\s<>]{1,1000})>?(?:[ \t]{0,9}$|[ \t]{1,9}["'(])/gm;
const ATTRIBUTE = /<(?:a|img)\s(?:[^<>]{0,500}?\s)?(?:href|src)=["']([^"'<>]{1,1000})["']/gi;
/** Another site, the root of a site, or something that a template fills in. */
const UNCHECKED_TARGET = /^(?:[a-z][a-z\d+.-]*:|[/@~])|[{$█]/i;

export const link = place.extend({ target: z.string() });
export type Link = z.output<typeof link>;

/** The first use of each relative target. */
export function linksIn(markup: string, placeOf: (at: number) => Place): Link[] {
  const first = new Map<string, number>();
  const add = (target: string | undefined, at: number): void => {
    if (target !== undefined && !UNCHECKED_TARGET.test(target) && !first.has(target)) first.set(target, at);
  };
  const opened: number[] = [];
  for (const { 0: mark, index } of markup.matchAll(/\\.|[[\]]/g)) {
    if (mark === '[') opened.push(index);
    const at = mark === ']' ? opened.pop() : undefined;
    if (at === undefined) continue;
    TARGET.lastIndex = index;
    const match = TARGET.exec(markup);
    add(match?.[1] ?? match?.[2], at);
  }
  for (const pattern of [DEFINITION, ATTRIBUTE])
    for (const match of markup.matchAll(pattern)) add(match[1], match.index);
  return Array.from(first, ([target, at]) => ({ target, ...placeOf(at) }));
}

/** Where a link from the file at `from` leads. Undefined if that is outside the hosted folder. */
export function destinationOf(from: string, target: string): { path: string; anchor: string } | undefined {
  const [address = '', fragment = ''] = target.replace(/\\(?=[^a-z\d])/gi, '').split('#', 2);
  const relative = percentDecoded(address.split('?', 1)[0]!);
  const path = relative === '' ? from : posix.join(posix.dirname(from), relative).replace(/\/$/, '');
  return path === '..' || path.startsWith('../') ? undefined : { path, anchor: percentDecoded(fragment).toLowerCase() };
}
