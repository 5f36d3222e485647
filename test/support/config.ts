import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'yaml';

let folder: string | undefined;

/** The environment that gives a registry this configuration file. */
export function configured(config: object | string) {
  if (!folder) {
    folder = mkdtempSync(join(tmpdir(), 'frontdesk-config-'));
    process.on('exit', () => rmSync(folder!, { recursive: true, force: true }));
  }
  const file = join(folder, `${randomUUID()}.yaml`);
  writeFileSync(file, typeof config === 'string' ? config : stringify(config));
  return { FRONTDESK_CONFIG: file };
}
