import { afterEach, beforeEach, expect, it } from 'vitest';
import { diffAgainstSchema } from '../../../scripts/steps/schema-diff.js';
import { schemaText } from '../../../scripts/steps/schema-files.js';
import { type TestDatabase, createDatabase } from '../../support/database.js';
import { query } from '../../support/sql.js';

const schema = schemaText();

let database: TestDatabase;
beforeEach(async () => {
  database = await createDatabase();
});
afterEach(() => database.drop());

it('has migrations that build exactly what the schema describes', async () => {
  expect(await diffAgainstSchema(database.url, schema), 'Run `npm run migration -- NAME`').toBe('');
});

it('sees a difference, and writes SQL that removes it', async () => {
  await query(database.url, 'ALTER TABLE domains ALTER head DROP NOT NULL');

  const sql = await diffAgainstSchema(database.url, schema);
  expect(sql).toContain('ALTER COLUMN "head" SET NOT NULL');
  await query(database.url, sql);
  expect(await diffAgainstSchema(database.url, schema)).toBe('');
});
