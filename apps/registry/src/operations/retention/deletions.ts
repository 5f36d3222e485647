import type { Pool } from 'pg';

const BATCH_ROWS = 500;
/** Revisions go in smaller batches, because each holds a whole manifest. */
const BATCH_REVISIONS = 100;
const PAGE_DOMAINS = 1000;
/** The live revision and the one before it, so that the last publish can be compared and undone. */
const FEWEST_REVISIONS = 2;

/**
 * Each step deletes one batch and yields its size. A batch is one statement that skips locked rows, so it keeps no
 * state in the session and replicas never wait for each other.
 */
export type Deletion = AsyncGenerator<number>;

/** Looks at the lowest ids only, which are the oldest events, so it needs no index on the time. */
export function oldAuditEvents(pool: Pool, days: number): Deletion {
  const sql = `
    WITH oldest AS MATERIALIZED (SELECT id, at FROM audit_events ORDER BY id LIMIT ${BATCH_ROWS} FOR UPDATE SKIP LOCKED)
    DELETE FROM audit_events
    WHERE id = ANY(ARRAY(SELECT id FROM oldest WHERE at < now() - make_interval(days => $1)))`;
  return untilNone(pool, sql, [days]);
}

/** A token stays as long as the audit events that name it. */
export function endedTokens(pool: Pool, days: number): Deletion {
  const sql = `
    DELETE FROM api_tokens WHERE id = ANY(ARRAY(
      SELECT id FROM api_tokens WHERE least(revoked_at, expires_at) < now() - make_interval(days => $1)
      LIMIT ${BATCH_ROWS} FOR UPDATE SKIP LOCKED))`;
  return untilNone(pool, sql, [days]);
}

/** A domain's head only rises, so a publish that runs meanwhile cannot make this delete too much. */
export async function* oldRevisions(pool: Pool, wanted: number): Deletion {
  const kept = Math.max(wanted, FEWEST_REVISIONS);
  const sql = `
    WITH surplus AS MATERIALIZED (
      SELECT old.* FROM domains d, LATERAL (
        SELECT org_id, number FROM revisions WHERE org_id = d.org_id AND number <= d.head - $2
        ORDER BY number LIMIT ${BATCH_REVISIONS} FOR UPDATE SKIP LOCKED) old
      WHERE d.org_id = ANY($1) LIMIT ${BATCH_REVISIONS})
    DELETE FROM revisions r USING surplus s WHERE (r.org_id, r.number) = (s.org_id, s.number)`;
  let orgIds: string[] = [];
  do {
    const { rows } = await pool.query<{ org_id: string }>(
      `SELECT org_id FROM domains WHERE org_id > $1 AND head > $2 ORDER BY org_id LIMIT ${PAGE_DOMAINS}`,
      [orgIds.at(-1) ?? '', kept],
    );
    orgIds = rows.map((row) => row.org_id);
    yield* untilNone(pool, sql, [orgIds, kept]);
  } while (orgIds.length === PAGE_DOMAINS);
}

/** A file goes once every revision that names it has gone, unless an approval waits with it. */
export function unusedFiles(pool: Pool): Deletion {
  const sql = `
    WITH unused AS MATERIALIZED (
      SELECT org_id, digest FROM files f
      WHERE NOT held AND last_revision < (SELECT min(number) FROM revisions r WHERE r.org_id = f.org_id)
      LIMIT ${BATCH_REVISIONS} FOR UPDATE SKIP LOCKED)
    DELETE FROM files f USING unused u WHERE (f.org_id, f.digest) = (u.org_id, u.digest)`;
  return untilNone(pool, sql, []);
}

export function oldPublishedDrafts(pool: Pool, days: number): Deletion {
  const sql = `
    DELETE FROM drafts WHERE id = ANY(ARRAY(
      SELECT id FROM drafts WHERE published_at < now() - make_interval(days => $1)
      LIMIT ${BATCH_REVISIONS} FOR UPDATE SKIP LOCKED))`;
  return untilNone(pool, sql, [days]);
}

/** Replicas stop listing expired tombstones by their own clocks, so no change needs announcing. */
export function oldTombstones(pool: Pool, days: number): Deletion {
  const sql = `
    WITH expired AS MATERIALIZED (
      SELECT org_id, name FROM server_histories WHERE removed_at < now() - make_interval(days => $1)
      LIMIT ${BATCH_ROWS} FOR UPDATE SKIP LOCKED)
    DELETE FROM server_histories h USING expired e WHERE (h.org_id, h.name) = (e.org_id, e.name)`;
  return untilNone(pool, sql, [days]);
}

async function* untilNone(pool: Pool, sql: string, values: unknown[]): Deletion {
  let deleted: number;
  do {
    deleted = (await pool.query(sql, values)).rowCount ?? 0;
    yield deleted;
  } while (deleted > 0);
}
