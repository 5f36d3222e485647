import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import pg from 'pg';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { encode, type Section } from './export-format.js';
import { begin, columnList, columnsOf, connect } from './session.js';
import { EXPORTED_TABLES, type Table } from './tables.js';
import { audit } from './transfer-audit.js';

const FETCH_BYTES = 16 * 1024 * 1024;
const FETCH_ROWS = 2000;
const WIDE_TYPES = new Set(['text', 'jsonb', 'bytea']);

/** Hands `deliver` the bytes of an export, which are read from the database only as fast as it takes them. */
export async function exportRegistry<T>(
  databaseUrl: string,
  context: AuditContext,
  deliver: (bytes: Readable) => Promise<T>,
): Promise<T> {
  const client = await connect(databaseUrl);
  let bytes: Readable | undefined;
  try {
    if ((await columnsOf(client, 'audit_events')).length === 0) {
      throw new Error('This database holds no registry, so there is nothing to export. Check DATABASE_URL.');
    }
    // The audit event is written first, because an export that breaks off has also given secrets away.
    await audit(client, context);
    context.recorded = true;
    await begin(client, 'REPEATABLE READ READ ONLY');
    // A failure of either stream comes out of the last one.
    bytes = pipeline(Readable.from(encode(readTables(client)), { highWaterMark: 1 }), createGzip(), () => {});
    return await deliver(bytes);
  } finally {
    bytes?.destroy();
    await client.end();
  }
}

async function* readTables(client: pg.Client): AsyncGenerator<{ section: Section } | { rows: string[] }> {
  for (const table of EXPORTED_TABLES) {
    const columns = (await columnsOf(client, table.name)).filter(({ name }) => name !== table.counter);
    // An export does not migrate, so the database may be an earlier release's.
    if (columns.length === 0) continue;
    const names = columns.map(({ name }) => name);
    yield { section: { name: table.name, columns: names } };

    const texts = columns.filter(({ type }) => WIDE_TYPES.has(type)).map(({ name }) => name);
    const count = await rowsPerFetch(client, table, texts);
    await client.query(`
      DECLARE exported NO SCROLL CURSOR FOR
      SELECT row_to_json(chosen)::text AS line
      FROM (SELECT ${columnList(names)} FROM ${table.name} ${table.counter ? `ORDER BY ${table.counter}` : ''}) chosen`);
    for (;;) {
      const { rows } = await client.query<{ line: string }>(`FETCH ${count} FROM exported`);
      if (rows.length === 0) break;
      yield { rows: rows.map(({ line }) => line) };
    }
    await client.query('CLOSE exported');
  }
  await client.query('COMMIT');
}

/** Sizes a fetch by the table's widest row, because one manifest or file can have megabytes. */
async function rowsPerFetch(client: pg.Client, { name }: Table, texts: string[]): Promise<number> {
  const lengths = texts.map((text) => `coalesce(octet_length(${pg.escapeIdentifier(text)}::text), 0)`);
  const { rows } = await client.query<{ widest: number }>(
    `SELECT coalesce(max(${['1', ...lengths].join(' + ')}), 1) AS widest FROM ${name}`,
  );
  return Math.min(FETCH_ROWS, Math.ceil(FETCH_BYTES / rows[0]!.widest));
}
