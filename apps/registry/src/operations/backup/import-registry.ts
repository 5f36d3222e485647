import { randomUUID } from 'node:crypto';
import pg from 'pg';
import type { ImportResult } from '#client/schemas';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { CHANGES_CHANNEL } from '../../state/change-log/change.js';
import type { CheckedExport } from './checked-export.js';
import { invalid, type Section, tooNew } from './export-format.js';
import { begin, columnList, columnsOf, connect } from './session.js';
import { EXPORTED_TABLES } from './tables.js';
import { audit } from './transfer-audit.js';

/** The audit log is added to and never emptied, so that an import cannot be used to wipe it. */
const REPLACED_TABLES = EXPORTED_TABLES.map(({ name }) => name).filter((name) => name !== 'audit_events');
/** Bad values and broken constraints. */
const DATA_FAULTS = /^(22|23|42701)/;

export interface ImportOptions {
  replace?: boolean;
  /** The configuration file's domains, which even a fresh install has. They count as content once published. */
  declared?: { org_id: string }[];
  signal?: AbortSignal;
}

/** Makes a migrated database hold what the file does, in one transaction. Reads go on meanwhile, and writes wait. */
export async function importRegistry(
  databaseUrl: string,
  context: AuditContext,
  file: CheckedExport,
  { replace = false, declared = [], signal }: ImportOptions,
): Promise<ImportResult> {
  const client = await connect(databaseUrl);
  try {
    await begin(client, 'READ COMMITTED');
    await refuseUnknownColumns(client, file);
    const head = await numberOf(client, 'SELECT seq FROM change_head FOR UPDATE');
    if (!replace)
      await refuseContent(
        client,
        declared.map(({ org_id }) => org_id),
      );
    // The tables are locked too, because a few writers do not go through the change log.
    await client.query(`LOCK ${REPLACED_TABLES.join(', ')} IN EXCLUSIVE MODE`);
    // Not TRUNCATE, which would block replicas' reads and show an export under way empty tables.
    for (const table of REPLACED_TABLES.toReversed()) await client.query(`DELETE FROM ${table}`);
    // This makes replicas apply their declared domains again.
    await client.query('DELETE FROM applied_config');
    const lastOwnEvent = await numberOf(client, 'SELECT coalesce(max(id), 0) FROM audit_events');

    // The log goes on after a gap, which makes every replica load everything again.
    const rows = await insertAll(client, file, head + 1, signal);
    await keepOwnEvents(client, lastOwnEvent);
    await announce(client, head + 1 + (rows.changes ?? 0) + 1);
    const { domains = 0, revisions = 0 } = rows;
    await audit(client, context, { ...file.origin, replace, domains, revisions });
    // Replicas reload everything at once, long before Postgres would update its statistics by itself.
    await client.query(`ANALYZE ${REPLACED_TABLES.join(', ')}, audit_events`);
    signal?.throwIfAborted();
    await client.query('COMMIT');
    context.recorded = true;
    return { ...file.origin, rows };
  } finally {
    await client.end();
  }
}

async function refuseUnknownColumns(client: pg.Client, { origin, sections }: CheckedExport): Promise<void> {
  for (const { name: table, columns } of sections) {
    const known = await columnsOf(client, table);
    const unknown = columns.find((column) => !known.some(({ name }) => name === column));
    if (unknown) throw tooNew(origin, `has the column ${table}.${unknown}`);
  }
}

async function refuseContent(client: pg.Client, declared: string[]): Promise<void> {
  const { rows } = await client.query<Record<string, string>>(
    `SELECT (SELECT count(*) FROM domains WHERE org_id <> ALL($1) OR head > 0) AS domains,
       (SELECT count(*) FROM api_tokens) AS "API tokens", (SELECT count(*) FROM webhooks) AS webhooks`,
    [declared],
  );
  const found = Object.entries(rows[0]!).flatMap(([what, count]) => (count === '0' ? [] : `${what}: ${count}`));
  if (found.length === 0) return;
  throw new FrontdeskError(
    'registry_not_empty',
    `This registry has content (${found.join(', ')}). Nothing was imported. To discard it, use --replace (replace=true).`,
  );
}

/** Returns how many rows each table got. */
async function insertAll(
  client: pg.Client,
  file: CheckedExport,
  seqBefore: number,
  signal: AbortSignal | undefined,
): Promise<Record<string, number>> {
  const counts: Record<string, number> = {};
  let section!: Section;
  for await (const part of file.parts()) {
    signal?.throwIfAborted();
    if ('section' in part) ({ section } = part);
    if (!('rows' in part)) continue;
    const done = counts[section.name] ?? 0;
    await insert(client, section, part.rows, seqBefore + done);
    counts[section.name] = done + part.rows.length;
  }
  return counts;
}

async function insert(client: pg.Client, { name, columns }: Section, rows: string[], seqBefore: number): Promise<void> {
  const list = columnList(columns);
  // `changes.seq` has no Postgres sequence, unlike the other counters, so it is numbered here.
  const [into, values] = name === 'changes' ? [`${list}, seq`, `${list}, ${seqBefore} + ordinality`] : [list, list];
  try {
    await client.query(
      `INSERT INTO ${name} (${into})
       SELECT ${values} FROM json_populate_recordset(NULL::${name}, $1) WITH ORDINALITY ORDER BY ordinality`,
      [`[${rows.join(',')}]`],
    );
  } catch (error) {
    if (!(error instanceof pg.DatabaseError && DATA_FAULTS.test(error.code ?? ''))) throw error;
    throw invalid(`The export has a row that does not fit the table ${name}: ${error.message}.`);
  }
}

/** Moves the audit events that only this registry had behind the file's, and drops duplicates. */
async function keepOwnEvents(client: pg.Client, lastId: number): Promise<void> {
  const columns = (await columnsOf(client, 'audit_events')).map(({ name }) => name);
  const list = columnList(columns.filter((name) => name !== 'id'));
  await client.query(
    `WITH own AS (DELETE FROM audit_events WHERE id <= $1 RETURNING ${list})
     INSERT INTO audit_events (${list})
     SELECT * FROM own EXCEPT ALL SELECT ${list} FROM audit_events WHERE id > $1 ORDER BY at`,
    [lastId],
  );
}

async function announce(client: pg.Client, seq: number): Promise<void> {
  await client.query(
    `WITH moved AS (UPDATE change_head SET seq = $1),
       added AS (INSERT INTO changes (seq, id, type, subject, data) VALUES ($1, $2, 'registry.imported', '', '{}'))
     SELECT pg_notify($3, '')`,
    [seq, randomUUID(), CHANGES_CHANNEL],
  );
}

async function numberOf(client: pg.Client, text: string): Promise<number> {
  return Number((await client.query({ text, rowMode: 'array' })).rows[0]![0]);
}
