import { Option } from 'commander';
import { UnreachableError } from '#client';
import { namedUrl } from '../../shared/connection/connection.js';
import { UsageError } from '../../shared/failure.js';
import type { Context } from '../../shared/terminal/context.js';

export function databaseOption(): Option {
  return new Option('--database', 'use DATABASE_URL, or the data folder of a stopped registry, and not the API');
}

/**
 * Picks the API or the database. Only the flag decides, so that a stray DATABASE_URL cannot send an import to another
 * registry.
 */
export async function onTarget<T>(
  context: Context,
  database: boolean | undefined,
  ways: { api(): Promise<T>; database(): Promise<T> },
): Promise<T> {
  if (database) {
    if (context.globals().url) throw new UsageError('Use --url for a running registry or --database, not both.');
    return ways.database();
  }
  try {
    return await ways.api();
  } catch (error) {
    const mayBeStopped = error instanceof UnreachableError && namedUrl(context) === undefined;
    if (mayBeStopped) context.output.note('If the registry is stopped, add --database.');
    throw error;
  }
}
