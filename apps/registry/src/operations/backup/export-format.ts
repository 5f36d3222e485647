/*
 * An export is gzipped JSON lines. A row is an object, and every other line is a pair:
 *
 *   ["frontdesk-export",{"format":1,"version":"0.1.0","exported_at":"2026-01-05T09:00:00.000Z"}]
 *   ["table",{"name":"host_grants","columns":["host","org_id"]}]
 *   {"host":"api.billing.internal","org_id":"billing"}
 *   ["end",{"sha256":"…"}]
 *
 * The checksum covers the lines before it, each with one line feed, so it also guards a file that was unpacked.
 */
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { VERSION } from '../../platform/runtime/package-files.js';

/** Raise it only if a reader of the previous format would misread a new file, and keep reading the previous format. */
const FORMAT = 1;
const MAGIC = 'frontdesk-export';
export const OPENING = `["${MAGIC}",`;

const headerLine = z.tuple([z.literal(MAGIC), z.looseObject({ format: z.int().positive() })]);
const origin = z.object({ version: z.string().max(100), exported_at: z.iso.datetime() });
const identifier = z.string().regex(/^\w{1,63}$/);
const section = z.object({ name: identifier, columns: z.array(identifier).min(1).max(1600) });
const markerLine = z.union([
  z.tuple([z.literal('table'), section]),
  z.tuple([z.literal('end'), z.object({ sha256: z.string() })]),
]);

export type Origin = z.output<typeof origin>;
export type Section = z.output<typeof section>;
/** Rows are JSON texts, which only Postgres parses, and belong to the section before them. */
export type Part = { origin: Origin } | { section: Section } | { rows: string[] };

export async function* encode(parts: AsyncIterable<Exclude<Part, { origin: Origin }>>): AsyncGenerator<string> {
  const checksum = createHash('sha256');
  const counted = (lines: string[]): string => {
    const text = `${lines.join('\n')}\n`;
    checksum.update(text);
    return text;
  };
  yield counted([JSON.stringify([MAGIC, { format: FORMAT, version: VERSION, exported_at: new Date() }])]);
  for await (const part of parts) {
    yield counted('rows' in part ? part.rows : [JSON.stringify(['table', part.section])]);
  }
  yield `${JSON.stringify(['end', { sha256: checksum.digest('hex') }])}\n`;
}

/** What it yields can be trusted only once it has ended without an error. */
export async function* decode(batches: AsyncIterable<string[]>): AsyncGenerator<Part> {
  const checksum = createHash('sha256');
  let state: 'start' | 'header' | 'table' | 'end' = 'start';
  for await (const lines of batches) {
    let rows: string[] = [];
    for (const line of lines) {
      if (state === 'end') throw damaged('there is more after its last line');
      if (state === 'start') {
        yield { origin: readHeader(line) };
        state = 'header';
      } else if (state === 'table' && line.startsWith('{')) {
        rows.push(line);
      } else {
        if (rows.length > 0) yield { rows };
        rows = [];
        const marker = markerLine.safeParse(parse(line)).data;
        if (!marker) throw damaged('one of its lines is neither a row nor the start of a table');
        if (marker[0] === 'table') yield { section: marker[1] };
        else if (marker[1].sha256 !== checksum.copy().digest('hex')) throw damaged('its checksum does not match');
        state = marker[0];
      }
      checksum.update(line).update('\n');
    }
    if (rows.length > 0) yield { rows };
  }
  if (state !== 'end') throw state === 'start' ? invalid('The file is empty.') : cutShort();
}

function readHeader(line: string): Origin {
  const header = headerLine.safeParse(parse(line)).data?.[1];
  const known = origin.safeParse(header).data;
  if (header && header.format > FORMAT) throw tooNew(known, `has format ${header.format}`);
  if (!known) throw damaged('its first line cannot be read');
  return known;
}

function parse(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

export function invalid(cause: string): FrontdeskError {
  return new FrontdeskError('export_invalid', `${cause} Nothing was imported.`);
}

export function damaged(cause: string): FrontdeskError {
  return invalid(`The export is damaged: ${cause}.`);
}

export function cutShort(): FrontdeskError {
  return invalid('The export is cut short: its end is missing.');
}

export function tooNew(from: Origin | undefined, unknownPart: string): FrontdeskError {
  const writer = from ? `Frontdesk ${from.version}, which wrote it,` : 'the release that wrote it,';
  return invalid(
    `The export ${unknownPart}, which this release (${VERSION}) does not know. Use ${writer} or a later one.`,
  );
}
