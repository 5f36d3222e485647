import type { Pool } from 'pg';

/** A vector that no replica has used for this long is deleted. */
const KEEP_DAYS = 30;
/** A vector in use is marked only this often, since marking rewrites its row. */
const MARK_DAYS = 7;
/** Small enough that no statement keeps a connection, or the serving thread, for long. */
export const PAGE_ROWS = 500;

/** One model's vectors in Postgres, by the hash of what they were made from. */
export class VectorStore {
  constructor(
    private readonly pool: Pool,
    private readonly model: string,
  ) {}

  async load(hashes: string[]): Promise<Map<string, Int8Array>> {
    const { rows } = await this.pool.query<{ hash: string; vector: Buffer }>(
      'SELECT hash, vector FROM embeddings WHERE model = $1 AND hash = ANY($2)',
      [this.model, hashes],
    );
    return new Map(rows.map(({ hash, vector }) => [hash, new Int8Array(vector)]));
  }

  async save(codes: Map<string, Int8Array>): Promise<void> {
    // Rows are sorted, so that two replicas cannot deadlock.
    await this.pool.query(
      `INSERT INTO embeddings (model, hash, vector, used_on)
       SELECT $1, hash, vector, current_date FROM unnest($2::text[], $3::bytea[]) AS given (hash, vector)
       ORDER BY hash ON CONFLICT DO NOTHING`,
      [this.model, [...codes.keys()], [...codes.values()].map((code) => Buffer.from(code))],
    );
  }

  /** Marks the vectors in use, and then deletes those of any model that have long been out of use. */
  async prune(inUse: string[], stop: AbortSignal): Promise<void> {
    for (let start = 0; start < inUse.length && !stop.aborted; start += PAGE_ROWS) {
      await this.pool.query(
        `UPDATE embeddings SET used_on = current_date
         WHERE model = $1 AND hash = ANY($2) AND used_on < current_date - ${MARK_DAYS}`,
        [this.model, inUse.slice(start, start + PAGE_ROWS)],
      );
    }
    while (!stop.aborted) {
      const { rowCount } = await this.pool.query(
        `DELETE FROM embeddings WHERE (model, hash) IN (
           SELECT model, hash FROM embeddings WHERE used_on < current_date - ${KEEP_DAYS}
           LIMIT ${PAGE_ROWS} FOR UPDATE SKIP LOCKED)`,
      );
      if (rowCount !== PAGE_ROWS) return;
    }
  }
}
