import type { X509Certificate } from 'node:crypto';

export interface Extension {
  /** The object identifier's bytes, in hex. */
  id: string;
  critical: boolean;
  value: Buffer;
}

interface Element {
  tag: number;
  content: Buffer;
}

const BOOLEAN = 0x01;
const INTEGER = 0x02;
const EXTENSIONS = 0xa3;

/** Node shows neither constraints nor which extensions are critical, so they are read from the DER bytes. */
export function extensionsOf({ raw }: X509Certificate): Extension[] {
  const [signed] = sequenceIn(raw);
  const list = elementsIn(signed!.content).find(({ tag }) => tag === EXTENSIONS);
  return (list ? sequenceIn(list.content) : []).map(({ content }) => {
    const fields = elementsIn(content);
    return {
      id: fields[0]!.content.toString('hex'),
      critical: fields.some((field) => field.tag === BOOLEAN && field.content[0] !== 0),
      value: fields.at(-1)!.content,
    };
  });
}

/** How many CAs may stand between this one and a leaf. */
export function pathLengthIn(basicConstraints: Extension): number {
  const limit = sequenceIn(basicConstraints.value).find(({ tag }) => tag === INTEGER)?.content;
  return limit ? limit.readUIntBE(0, limit.length) : Infinity;
}

function sequenceIn(der: Buffer): Element[] {
  return elementsIn(elementsIn(der)[0]!.content);
}

function elementsIn(der: Buffer): Element[] {
  const elements: Element[] = [];
  for (let at = 0; at < der.length;) {
    const first = der.readUInt8(at + 1);
    const lengthBytes = first < 0x80 ? 0 : first - 0x80;
    const start = at + 2 + lengthBytes;
    const end = start + (first < 0x80 ? first : der.readUIntBE(at + 2, lengthBytes));
    elements.push({ tag: der.readUInt8(at), content: der.subarray(start, end) });
    at = end;
  }
  return elements;
}
