import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { query } from '../sql.js';

type Row = Record<string, unknown>;
export type Tables = Record<string, { columns: string[]; rows: Row[] }>;

/** The address of the embedded Postgres that is running in a data folder. */
export function embeddedUrl(dataDir: string): string {
  const read = (path: string) => readFileSync(join(dataDir, 'postgres', path), 'utf8');
  const port = read('data/postmaster.pid').split('\n')[3];
  return `postgresql://frontdesk:${read('password').trim()}@127.0.0.1:${port}/postgres`;
}

export async function readTables(url: string): Promise<Tables> {
  const tables = await query<{ name: string; columns: string[] }>(
    url,
    `SELECT table_name AS name, json_agg(column_name) AS columns FROM information_schema.columns
     WHERE table_schema = 'public' GROUP BY table_name ORDER BY table_name`,
  );
  const result: Tables = {};
  for (const { name, columns } of tables) {
    const rows = await query<{ row: Row }>(url, `SELECT to_jsonb(t) AS row FROM "${name}" t`);
    result[name] = { columns, rows: rows.map(({ row }) => row) };
  }
  return result;
}

/** The tables and columns that an export names. It leaves out row numbers, and what a registry works out again. */
export function exportedPart(tables: Tables, exportFile: string): Tables {
  const lines = gunzipSync(readFileSync(exportFile)).toString().split('\n');
  const sections = lines.filter((line) => line.startsWith('["table",')).map((line) => JSON.parse(line)[1]);
  return Object.fromEntries(sections.map(({ name, columns }) => [name, { columns, rows: tables[name].rows }]));
}

/** Each table, column and row that is gone or changed. New ones are no loss. */
export function lossesIn(before: Tables, now: Tables): string[] {
  return Object.entries(before).flatMap(([name, { columns, rows }]) => {
    if (!now[name]) return `the table ${name}`;
    const gone = columns.filter((column) => !now[name].columns.includes(column));
    if (gone.length > 0) return gone.map((column) => `the column ${name}.${column}`);
    const isKept = (row: Row) =>
      now[name].rows.some((other) => columns.every((column) => isDeepStrictEqual(row[column], other[column])));
    return rows.filter((row) => !isKept(row)).map((row) => `a row of ${name}: ${JSON.stringify(row)}`);
  });
}
