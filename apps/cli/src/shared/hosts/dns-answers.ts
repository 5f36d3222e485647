import { isLoopback } from '#client';
import { DNS_LABELS, POINTER_VERSION } from '#formats';
import { CliError } from '../failure.js';
import { table } from '../terminal/layout.js';
import type { Dns } from './resolver.js';

type Fields = Map<string, string>;

/** What a host's records say where they lead to no document. */
export interface Announcement {
  host: string;
  /** From AID. */
  agent?: { uri: string; protocol: string; auth?: string; description?: string; docs?: string };
  /** From DNS-AID's index. Each name has an SVCB record, which Node cannot look up. */
  agents?: { name: string; protocol: string }[];
}

/** Anyone on the path can forge DNS, so it cannot take a request off TLS. */
export function mayFollow({ protocol, hostname, username, password }: URL): boolean {
  return !username && !password && (protocol === 'https:' || (protocol === 'http:' && isLoopback(hostname)));
}

/** The address of the host's document, if its records give one. */
export async function findPointer(dns: Dns, host: string): Promise<URL | undefined> {
  const name = `${DNS_LABELS.pointer}.${host}`;
  const records = (await dns.texts(name)).map(fieldsOf).filter((fields) => fields.get('v') === POINTER_VERSION);
  const record = soleRecord(name, records);
  if (!record) return undefined;
  const url = URL.parse(record.get('u') ?? '');
  if (url && mayFollow(url)) return url;
  throw new CliError('dns_invalid', `The TXT record at ${name} does not give an https address without credentials.`);
}

export async function findAnnouncement(dns: Dns, host: string): Promise<Announcement | undefined> {
  const [agent, agents] = await Promise.all([findAid(dns, host), findIndex(dns, host)]);
  return agent || agents.length > 0 ? { host, agent, agents: agents.length > 0 ? agents : undefined } : undefined;
}

export function announcementLines({ host, agent, agents = [] }: Announcement): string[] {
  const facts = Object.entries({
    Host: host,
    Endpoint: agent && `${agent.uri} (${agent.protocol})`,
    Description: agent?.description,
    Auth: agent?.auth,
    Docs: agent?.docs,
    Agents: agents.map(({ name, protocol }) => `${name} (${protocol})`).join(', '),
  });
  return table(facts.flatMap(([label, text]) => (text ? [[label, text]] : [])));
}

async function findAid(dns: Dns, host: string): Promise<Announcement['agent']> {
  const name = `${DNS_LABELS.aid}.${host}`;
  const complete = (await dns.texts(name)).map(fieldsOf).filter((fields) => fields.get('u') && fields.get('p'));
  const of = (version: string): Fields[] => complete.filter((fields) => fields.get('v') === version);
  const record = soleRecord(name, of('aid2')) ?? soleRecord(name, of('aid1'));
  if (!record) return undefined;
  const [uri, protocol, auth, description, docs] = ['u', 'p', 'a', 's', 'd'].map((key) => record.get(key));
  return { uri: uri!, protocol: protocol!, auth, description, docs };
}

async function findIndex(dns: Dns, host: string): Promise<NonNullable<Announcement['agents']>> {
  const lists = (await dns.texts(`${DNS_LABELS.index}.${host}`)).map((text) => fieldsOf(text).get('agents') ?? '');
  return lists
    .flatMap((list) => list.split(','))
    .map((item) => item.trim().split(':'))
    .flatMap(([label, protocol]) => (label && protocol ? { name: `${label}.${host}`, protocol } : []));
}

/** DNS returns records in any order, so several are an error and none is preferred. */
function soleRecord(name: string, records: Fields[]): Fields | undefined {
  if (records.length <= 1) return records[0];
  throw new CliError('dns_invalid', `${name} has ${records.length} TXT records of one kind, and may have only one.`);
}

function fieldsOf(text: string): Fields {
  const pairs = text.split(';').map((pair) => pair.split('='));
  return new Map(pairs.map(([key = '', ...value]) => [key.trim().toLowerCase(), value.join('=').trim()]));
}
