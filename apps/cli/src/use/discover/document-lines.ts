import { SECTIONS } from '#manifest';
import { indent, table } from '../../shared/terminal/layout.js';

// Any host may have written the document, so no field is trusted to have its usual type.
type Fields = Record<string, unknown>;

const { server: _server, ...LISTS } = SECTIONS;

/** A domain's document, or a registry's list of domains, for people to read. */
export function documentLines(value: object): string[] {
  const document = fieldsOf(value);
  if (document.org_id === undefined) return indexLines(document);

  const facts = [
    ['Domain', textOf(document.org_id)],
    ['Description', textOf(document.description)],
    ['Contact', textOf(document.contact)],
    ['Protocols', textOf(document.supported_protocols)],
    ['Revision', textOf(document.revision)],
  ];
  const lists = Object.values(LISTS).map((name): [string, unknown] => [name, document[name]]);
  const sections = [
    ...section('mcp_servers', Object.entries(fieldsOf(document.mcp_servers)).flatMap(serverLines)),
    ...[...lists, ...Object.entries(fieldsOf(document.other))].flatMap(([name, list]) =>
      section(name, entryLines(list)),
    ),
  ];
  const body = sections.length > 0 ? sections : ['', 'It lists nothing that you may see.'];
  return [...table(facts.filter(([, text]) => text)), ...body];
}

function indexLines({ domains }: Fields): string[] {
  const rows = listOf(domains).map(({ org_id, hosts, description }) => [org_id, hosts, description].map(textOf));
  return rows.length > 0
    ? table([['DOMAIN', 'HOSTS', 'DESCRIPTION'], ...rows])
    : ['There is no domain that you may see.'];
}

function section(name: string, lines: string[]): string[] {
  return lines.length > 0 ? ['', `${name}:`, ...indent(lines)] : [];
}

function serverLines([name, value]: [string, unknown]): string[] {
  const server = fieldsOf(value);
  const facts = [
    ['about', aboutOf(server)],
    ['status', textOf([server.status, server.status_reason])],
    ['since', textOf(server.status_since)],
    ['fallback for', textOf(server.primary_endpoint)],
    ['auth', textOf(server.auth_required) || 'none'],
    ['scopes', textOf(server.scopes)],
    [
      'tools',
      textOf(listOf(server.tools).map(({ name: tool, missing }) => textOf(tool) + (missing ? ' (missing)' : ''))),
    ],
    ['resources', textOf(listOf(server.resources).map((resource) => resource.uri))],
    ['prompts', textOf(listOf(server.prompts).map((prompt) => prompt.name))],
  ];
  const mark = server.cross_origin === true ? '  (on another origin)' : '';
  return [
    `${name}  ${textOf(server.endpoint) || '(no endpoint)'}${mark}`,
    ...indent(table(facts.filter(([, text]) => text))),
  ];
}

function entryLines(entries: unknown): string[] {
  return table(listOf(entries).map((entry) => [textOf(entry.name), aboutOf(entry)]));
}

function aboutOf({ description, requires, deprecated }: Fields): string {
  const needs = textOf(requires);
  return [deprecated && '(deprecated)', textOf(description), needs && `(requires ${needs})`].filter(Boolean).join(' ');
}

function fieldsOf(value: unknown): Fields {
  return typeof value === 'object' && value !== null ? (value as Fields) : {};
}

function listOf(value: unknown): Fields[] {
  return Array.isArray(value) ? value.map((item) => (typeof item === 'string' ? { name: item } : fieldsOf(item))) : [];
}

function textOf(value: unknown): string {
  return [value]
    .flat()
    .filter((item) => typeof item === 'string' || typeof item === 'number')
    .join(', ');
}
