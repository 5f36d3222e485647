import type { Api, ApiVersion, Component, Operation, Page } from '../model/content.js';
import { mainFileOf } from '../model/files.js';
import type { Described } from '../model/manifest.js';
import type { AssetView } from '../view.js';

/** What a part has of its own as a `Capability`. Its id is `KIND:ORG/ENTRY/KEY`. */
export interface Part extends Described {
  kind: string;
  key: string;
  uri?: string;
  endpoint?: string;
  version?: string;
  page?: string;
  text?: string;
}

const SUMMARY_LENGTH = 200;

/** The pages, sections, operations or components of an entry. */
export function partsOf(asset: AssetView): Part[] {
  const { content } = asset;
  if (content?.type === 'api') return operationsOf(content);
  if (content?.type === 'components') return content.components.map(ofComponent);
  if (content?.type !== 'docs') return [];
  const digests = new Map(asset.files?.map(({ path, digest }) => [path, digest]));
  return content.pages.flatMap((page) => ofPage(page, asset.texts?.[digests.get(page.path) ?? ''] ?? ''));
}

/** The decoded text of a page, a README or a main file. Other files' text is not in a view. */
export function textAt({ files, texts }: AssetView, path: string | undefined): string | undefined {
  const file = files?.find((each) => each.path === path);
  return file && texts?.[file.digest];
}

/** The instructions of a skill, an agent or a prompt without their front matter, or a package's README. */
export function bodyOf(asset: AssetView): string | undefined {
  const { content } = asset;
  if (content?.type === 'instructions') return textAt(asset, mainFileOf(asset)?.path)?.slice(content.start);
  return content?.type === 'package' ? textAt(asset, content.readme) : undefined;
}

/** A page's key is its path, and a section's adds `#` and its anchor. */
export function pageKey(path: string, anchor?: string): string {
  return path.replaceAll(/[%#]/g, encodeURIComponent) + (anchor === undefined ? '' : `#${anchor}`);
}

/** An operation's key is its id, to which any version but the newest adds `@` and its name. */
export function operationKey({ versions }: Api, version: ApiVersion, { id }: Operation): string {
  return version === versions[0] ? id : `${id}@${version.version}`;
}

export function findOperation(api: Api, key: string): { version: ApiVersion; operation: Operation } | undefined {
  const [, id, name] = /^([^@]*)(?:@(.*))?$/s.exec(key)!;
  const version = name === undefined ? api.versions[0] : api.versions.find((each) => each.version === name);
  const operation = version?.operations.find((each) => each.id === id);
  return version && operation && { version, operation };
}

export function ofOperation(api: Api, version: ApiVersion, operation: Operation): Part {
  const { id, method, path, summary, description, tags, deprecated, inputs = [] } = operation;
  return {
    kind: 'operation',
    key: operationKey(api, version, operation),
    name: id,
    description: summary ?? description,
    tags,
    deprecated: deprecated && {},
    uri: `${method} ${path}`,
    endpoint: version.servers[0],
    version: version.version,
    text: [summary && description, inputs.join(', ')].filter(Boolean).join('\n') || undefined,
  };
}

/** The first words of some Markdown's prose. */
export function summaryOf(markdown: string): string | undefined {
  const prose = markdown
    .slice(0, 10 * SUMMARY_LENGTH)
    .replaceAll(/^ *(```|~~~)[^]*?(?:^ *\1|$(?![^]))/gm, '')
    .replaceAll(/^(?: *#.*|.*\r?\n *(?:=+|-+) *|(?:import|export) .*)$/gm, '')
    .replaceAll(/<[^<>]*>/g, '')
    .replaceAll(/!?\[([^[\]]*)\]\([^()]*\)/g, '$1')
    .replaceAll(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  if (prose.length <= SUMMARY_LENGTH) return prose || undefined;
  return `${prose.slice(0, SUMMARY_LENGTH).replace(/\s\S{0,30}$|[\uD800-\uDBFF]$/, '')}…`;
}

/** Each operation once, in the newest version that has it, so that a search does not repeat itself. */
function operationsOf(api: Api): Part[] {
  const newer = new Set<string>();
  return api.versions.flatMap((version) => {
    const fresh = version.operations.filter(({ id }) => !newer.has(id));
    for (const { id } of fresh) newer.add(id);
    return fresh.map((operation) => ofOperation(api, version, operation));
  });
}

function ofPage({ path, title, description, tags, start, sections }: Page, text: string): Part[] {
  const opening = text.slice(start, sections[0]?.start);
  return [
    {
      kind: 'page',
      key: pageKey(path),
      name: title,
      description: description ?? summaryOf(opening),
      tags,
      text: opening,
    },
    ...sections.map((section, index) => {
      const own = text.slice(section.start, sections[index + 1]?.start);
      const key = pageKey(path, section.anchor);
      return { kind: 'section', key, name: section.heading, description: summaryOf(own), page: title, text: own };
    }),
  ];
}

function ofComponent({ name, description, tags, deprecated, props = [], variants = {} }: Component): Part {
  const words = [...props.flatMap((prop) => [prop.name, prop.description]), ...Object.entries(variants).flat(2)];
  const text = words.filter(Boolean).join(', ') || undefined;
  return { kind: 'component', key: name, name, description, tags, deprecated: deprecated && {}, text };
}
