import { posix } from 'node:path';
import type { Flaw } from '../finding.js';
import { excerpt } from '../text/excerpt.js';
import { destinationOf, type Link } from '../text/links.js';

/** Site generators let a link leave these out. */
const ENDINGS = ['', '.md', '.mdx', '.markdown', '/index.md', '/index.mdx', '/README.md'];
/** Anchors that a browser or a code host understands by itself. */
const BUILT_IN = /^(?:|top|l\d+(?:-l\d+)?|:~:.*)$/;
/** The files that are published with an entry's folder, if they exist. */
const HOSTED: Partial<Record<string, RegExp>> = {
  skill: /\.\w+$/,
  doc: /\.(?:mdx?|markdown|png|jpe?g|gif|svg|webp)$/i,
};

/** The hosted files of one entry, with the anchors of those that are Markdown. */
export type Folder = ReadonlyMap<string, string[] | undefined>;

/** Makes the check for one entry. `kind` is the entry's. */
export function linkCheck(folder: Folder, kind: string): (from: string, links: Link[]) => Flaw[] {
  const anchors = new Map(Array.from(folder, ([path, own]) => [path, own && new Set(own)]));
  const folders = new Set(['.']);
  for (const path of folder.keys()) {
    for (let above = posix.dirname(path); !folders.has(above); above = posix.dirname(above)) folders.add(above);
  }
  const hosted = folder.size > 1 ? HOSTED[kind] : undefined;

  function judge(from: string, target: string): Pick<Flaw, 'severity' | 'confidence' | 'description' | 'suggestion'>[] {
    const destination = destinationOf(from, target);
    if (!destination) return [];
    const { path, anchor } = destination;
    const file = [path, ...ENDINGS.map((ending) => path.replace(/\.html$/, '') + ending)].find((each) =>
      folder.has(each),
    );
    if (file !== undefined) {
      if (BUILT_IN.test(anchor) || anchors.get(file)?.has(anchor) !== false) return [];
      const description = `The link to "${excerpt(target)}" names a heading that ${excerpt(file)} does not have.`;
      return [
        { severity: 'medium', confidence: 0.85, description, suggestion: 'Use the anchor of one of its headings.' },
      ];
    }
    if (folders.has(path)) return [];
    // Otherwise the target may well exist beside the source and not be published, or be a route of a site.
    const isGone = hosted?.test(path) && folders.has(posix.dirname(path));
    return [
      {
        severity: isGone ? 'high' : 'medium',
        confidence: isGone ? 0.95 : 0.75,
        description: `The link to "${excerpt(target)}" leads to no file that is published with this entry.`,
        suggestion: 'Correct the path, publish the file with the entry, or link to its full address.',
      },
    ];
  }

  return (from, links) =>
    links.flatMap(({ target, ...place }) =>
      judge(from, target).map((verdict): Flaw => ({
        rule: 'broken-link',
        dimension: 'structural',
        subject: excerpt(target),
        ...place,
        ...verdict,
      })),
    );
}
