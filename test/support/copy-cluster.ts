import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

/** Copies a stopped embedded database to another data folder. `cp` keeps the owners, which Postgres checks. */
export function copyCluster(from: string, to: string): void {
  mkdirSync(to, { recursive: true, mode: 0o700 });
  execFileSync('cp', ['-Rp', join(from, 'postgres'), to]);
}
