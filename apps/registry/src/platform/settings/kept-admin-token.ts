import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { newSecret } from '../callers/token-secret.js';

/** The embedded default's first credential: made once, and kept where the CLI on this machine finds it. */
export async function keptAdminToken(dataDir: string): Promise<string> {
  const file = join(dataDir, 'admin-token');
  const kept = await readFile(file, 'utf8').catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return '';
    throw error;
  });
  if (kept.trim()) return kept.trim();

  const token = newSecret();
  await writeFile(file, `${token}\n`, { mode: 0o600, flush: true });
  return token;
}
