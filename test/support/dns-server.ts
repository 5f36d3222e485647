import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import dnsPacket from 'dns-packet';
import { onTestFinished } from 'vitest';

const NXDOMAIN = 3;

/** The strings of a TXT record, read as RFC 1035 has a zone file write them. */
export function stringsOf(data: string): Buffer[] {
  const unescape = (_: string, code?: string, character?: string) => character ?? String.fromCharCode(Number(code));
  return [...data.matchAll(/"((?:[^"\\]|\\.)*)"/g)].map(([, text]) =>
    Buffer.from(text!.replaceAll(/\\(?:(\d{3})|(.))/g, unescape), 'latin1'),
  );
}

/** A loopback DNS server for the TXT and A records among the lines of a zone file. */
export async function dnsServer(zone: string) {
  const records = [...zone.matchAll(/^(\S+)\. (\d+) IN (TXT|A) (.+)$/gm)].map(([, name, ttl, type, data]) => ({
    name,
    type,
    ttl: Number(ttl),
    data: type === 'TXT' ? stringsOf(data!) : data,
  }));
  const asked: string[] = [];
  const socket = createSocket('udp4', (message, { port, address }) => {
    const { id, questions } = dnsPacket.decode(message);
    const { name, type } = questions[0];
    asked.push(`${type} ${name}`);
    const named = records.filter((record) => record.name === name.toLowerCase());
    const flags = dnsPacket.AUTHORITATIVE_ANSWER | (named.length > 0 ? 0 : NXDOMAIN);
    const answers = named.filter((record) => record.type === type);
    socket.send(dnsPacket.encode({ type: 'response', id, flags, questions, answers }), port, address);
  });
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void socket.close());
  return { address: `127.0.0.1:${socket.address().port}`, asked };
}
