import type { ApiVersion, Component, Content, Deprecation, EntryView, Package, ServerView } from '#manifest';
import { markdownText } from '../text.js';
import { codeSpan, joinBlocks, listItem } from './markdown.js';

/** What the manifest and the outline say of an entry, as Markdown with no heading or link. */
export function detailsOf(entry: EntryView): string {
  return joinBlocks([
    markdownText(entry.description ?? ''),
    entry.deprecated && deprecationNote(entry.deprecated),
    fact('Source', [entry.source]),
    fact('Requires', entry.requires),
    ...(entry.kind === 'server' ? ofServer(entry) : entry.kind === 'other' ? [] : ofContent(entry.content)),
  ]);
}

function deprecationNote({ reason = '', replacement }: Deprecation): string {
  const parts = ['Deprecated.', markdownText(reason), replacement && `Use ${codeSpan(replacement)} instead.`];
  return parts.filter(Boolean).join(' ');
}

function ofServer({ endpoint, auth_required, scopes, tools }: ServerView): string[] {
  return [
    fact('Endpoint', [endpoint]),
    fact('Authentication', auth_required),
    fact('Scopes', scopes),
    list(
      'Tools',
      tools.map(({ name, description }) => listItem(codeSpan(name), description)),
    ),
  ];
}

function ofContent(content: Content | undefined): string[] {
  if (content?.type === 'api') return content.versions.flatMap(ofApiVersion);
  if (content?.type === 'components') return [list('Components', content.components.map(ofComponent))];
  return content?.type === 'package' ? ofPackage(content) : [];
}

function ofApiVersion({ version, servers, operations }: ApiVersion): string[] {
  const items = operations.map(({ method, path, summary, description }) =>
    listItem(codeSpan(`${method} ${path}`), summary ?? description),
  );
  return [fact('Version', [version]), fact('Servers', servers), list('Operations', items)];
}

function ofComponent({ name, description, props = [] }: Component): string {
  const names = props.map((prop) => codeSpan(prop.name)).join(', ');
  return listItem(names ? `${codeSpan(name)} (${names})` : codeSpan(name), description);
}

function ofPackage({ ecosystem, name, version, license }: Package): string[] {
  return [fact('Package', [`${ecosystem}:${name}`]), fact('Version', [version]), fact('Licence', [license])];
}

function fact(label: string, values: (string | undefined)[] = []): string {
  const spans = values.filter((value) => value !== undefined).map(codeSpan);
  return spans.length > 0 ? `${label}: ${spans.join(', ')}` : '';
}

function list(label: string, items: string[]): string {
  return items.length > 0 ? `${label}:\n\n${items.join('\n')}` : '';
}
