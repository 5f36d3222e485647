import { slug } from 'github-slugger';
import { readContent } from '#content';
import { type Asset, digestOf, type Manifest, type Page } from '#manifest';

const OWN_ID = /\s(?:id|name)=["']([^"'\s]{1,200})["']|\{(?:\/\*)? ?#([\p{L}\p{N}_.:-]{1,200})/gu;

/** A Markdown text as the registry reads it. Undefined for a draft, and where the front matter is broken. */
export function outlineOf(text: string, isMdx: boolean): Page | undefined {
  const bytes = Buffer.from(text);
  const file = { path: isMdx ? 'page.mdx' : 'page.md', digest: digestOf(bytes), size: bytes.length };
  const entry: Asset = { kind: 'doc', name: 'page', visibility: 'public', files: [file] };
  const alone: Manifest = { format: 1, org_id: 'scan', hosts: [], visibility: 'public', entries: [entry] };
  const { content } = readContent(alone, new Map([[file.digest, bytes]])).manifest.entries[0] as Asset;
  return content?.type === 'docs' ? content.pages[0] : undefined;
}

/** The anchors that a link to the page may name, in lower case. */
export function anchorsOf({ title, sections }: Page, text: string): string[] {
  const own = Array.from(text.matchAll(OWN_ID), (match) => match[1] ?? match[2]!);
  const all = [slug(title), ...sections.map(({ anchor }) => anchor), ...own];
  return [...new Set(all.map((anchor) => anchor.toLowerCase()))];
}
