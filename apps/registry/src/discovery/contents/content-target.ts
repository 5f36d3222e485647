import type { ContentSubject } from '#client/schemas';
import {
  type ApiVersion,
  assetIn,
  type AssetView,
  capabilityIn,
  type Component,
  type Content,
  findOperation,
  idOf,
  type Operation,
  type Page,
  pageKey,
  type Section,
  type View,
} from '#manifest';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';

type Part =
  | { kind: 'page' | 'section'; page: Page; section?: Section }
  | { kind: 'operation'; version: ApiVersion; operation: Operation }
  | { kind: 'component'; component: Component };

/** What an id names: a hosted entry, or a part of one. */
export interface ContentTarget {
  view: View;
  asset: AssetView;
  part?: Part;
  about: ContentSubject;
}

export function findTarget(view: View | undefined, id: string): ContentTarget {
  const found = view && assetIn(view, id);
  if (!view || !found) throw view && capabilityIn(view, id) ? hasNoContent(id) : notFound(id);
  const { asset, key } = found;
  const part = key === '' ? undefined : partIn(asset.content, key);
  const ownId = idOf(view.org_id, asset, part && { kind: part.kind, key });
  if (ownId !== id) throw notFound(id);
  if (!asset.files) throw notHosted(id, asset);

  const { name, description, isDeprecated } = part ? namesOf(part) : { ...asset, isDeprecated: false };
  const deprecated = asset.deprecated ?? (isDeprecated ? {} : undefined);
  const { org_id, revision } = view;
  const kind = part?.kind ?? asset.kind;
  return { view, asset, part, about: { id, kind, org_id, name, description, deprecated, revision } };
}

export function invalidRequest(message: string): FrontdeskError {
  return new FrontdeskError('request_invalid', message);
}

function partIn(content: Content | undefined, key: string): Part | undefined {
  if (content?.type === 'api') {
    const found = findOperation(content, key);
    return found && { kind: 'operation', ...found };
  }
  if (content?.type === 'components') {
    const component = content.components.find(({ name }) => name === key);
    return component && { kind: 'component', component };
  }
  if (content?.type !== 'docs') return undefined;
  const [, path, anchor] = /^([^#]*)(?:#(.*))?$/s.exec(key)!;
  const page = content.pages.find((each) => pageKey(each.path) === path);
  if (!page || anchor === undefined) return page && { kind: 'page', page };
  const section = page.sections.find((each) => each.anchor === anchor);
  return section && { kind: 'section', page, section };
}

function namesOf(part: Part): { name: string; description?: string; isDeprecated?: boolean } {
  if (part.kind === 'component') return { ...part.component, isDeprecated: part.component.deprecated };
  if (part.kind === 'operation') {
    const { id, summary, deprecated } = part.operation;
    return { name: id, description: summary, isDeprecated: deprecated };
  }
  return part.section ? { name: part.section.heading } : { name: part.page.title, description: part.page.description };
}

function notFound(id: string): FrontdeskError {
  return new FrontdeskError('capability_not_found', `Nothing that you can see has the id "${id}".`);
}

function hasNoContent(id: string): FrontdeskError {
  return invalidRequest(`"${id}" is of a kind that has no content. Get it as a capability.`);
}

/** The source's address is a team's own text, so the message names its field instead of quoting it. */
function notHosted(id: string, { source }: AssetView): FrontdeskError {
  const where = source ? ' Its `source_url` says where they are.' : '';
  return new FrontdeskError('not_found', `"${id}" was published without its files, so the registry has none.${where}`);
}
