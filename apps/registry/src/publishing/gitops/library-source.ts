import { hash } from 'node:crypto';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { ConfigMap } from './cluster.js';

const DATA_KEY = 'library.yaml';
export const ALLOW_BREAKING = 'frontdesk.dev/allow-breaking';

/** The parts of a labelled ConfigMap that publishing needs. */
export interface LibrarySource {
  /** `namespace/name`, with the namespace that was listed. */
  name: string;
  /** The name under which faults are reported. */
  file: string;
  version: string;
  bytes?: Buffer;
  digest?: string;
  allowsBreaking: boolean;
}

export function sourceOf(namespace: string, { metadata = {}, data, binaryData }: ConfigMap): LibrarySource {
  const name = `${namespace}/${metadata.name}`;
  const text = data?.[DATA_KEY];
  // Where kubectl puts a file that is not UTF-8.
  const base64 = binaryData?.[DATA_KEY];
  const bytes = text === undefined ? (base64 ? Buffer.from(base64, 'base64') : undefined) : Buffer.from(text);
  return {
    name,
    file: `${name}/${DATA_KEY}`,
    version: `${metadata.uid} ${metadata.resourceVersion}`,
    bytes,
    digest: bytes && hash('sha256', bytes),
    allowsBreaking: metadata.annotations?.[ALLOW_BREAKING] === 'true',
  };
}

/** Refuses to choose between two, since either choice would silently drop the other's entries. */
export function bytesOfOnly(source: LibrarySource, others: LibrarySource[]): Buffer {
  if (others.length > 0) {
    const names = [source, ...others].map(({ name }) => name).join(', ');
    throw new FrontdeskError('request_invalid', `A domain takes one labelled ConfigMap, but it has ${names}.`);
  }
  if (!source.bytes) throw new FrontdeskError('manifest_invalid', `${source.name} has no key ${DATA_KEY} in its data.`);
  return source.bytes;
}
