import { isIP } from 'node:net';
import { normalizeHost } from '#manifest';

export const MAX_STRING_BYTES = 255;
/** A DNS message holds 65,535 bytes. This leaves room for its question and a signature. */
const MAX_DATA_LENGTH = 60_000;

export interface DnsRecord {
  /** With no final dot. */
  name: string;
  type: 'TXT' | 'SVCB';
  /** As a zone file writes it. */
  data: string;
  /** Of a TXT record: its strings, without quotes or escapes. */
  strings?: string[];
}

/** Whether DNS can hold records for a host. It cannot for an IP address, and is never asked about `localhost`. */
export function isDnsName(host: string): boolean {
  return normalizeHost(host) === host && !isIP(host) && !/(?:^|\.)localhost$/.test(host);
}

export function fitsDns({ name, data }: DnsRecord): boolean {
  return isDnsName(name) && data.length <= MAX_DATA_LENGTH;
}

/** A text that is too long for one string runs on in the next. */
export function txt(name: string, texts: string[]): DnsRecord {
  const strings = texts.flatMap(split);
  return { name, type: 'TXT', data: strings.map(quoted).join(' '), strings };
}

export function svcb(name: string, target: URL, { alpn, ...more }: Record<string, string | undefined> = {}): DnsRecord {
  const parameters = [
    ...(alpn ? [`alpn=${quoted(alpn)}`] : []),
    `port=${target.port || 443}`,
    ...Object.entries(more).flatMap(([key, value]) => (value ? `${key}=${quoted(value)}` : [])),
  ];
  return { name, type: 'SVCB', data: `1 ${target.hostname}. ${parameters.join(' ')}` };
}

export function zoneLine({ name, type, data }: DnsRecord, ttl: number): string {
  return `${name}. ${ttl} IN ${type} ${data}`;
}

/** Splits a text into DNS strings between characters, so that each is valid UTF-8. */
function split(text: string): string[] {
  const strings = [''];
  let room = MAX_STRING_BYTES;
  for (const character of text) {
    const size = Buffer.byteLength(character);
    if (size > room) {
      strings.push('');
      room = MAX_STRING_BYTES;
    }
    strings[strings.length - 1] += character;
    room -= size;
  }
  return strings;
}

/** RFC 1035 section 5.1, in printable ASCII. */
function quoted(text: string): string {
  const escaped = Buffer.from(text)
    .toString('latin1')
    .replaceAll(/["\\]/g, '\\$&')
    .replaceAll(/[^ -~]/g, (byte) => `\\${String(byte.charCodeAt(0)).padStart(3, '0')}`);
  return `"${escaped}"`;
}
