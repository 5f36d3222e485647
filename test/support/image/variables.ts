import { readFileSync } from 'node:fs';
import { packagePath } from '../../../apps/registry/src/platform/runtime/package-files.js';
import { SETTING_NAMES } from '../../../apps/registry/src/platform/settings/settings.js';

/** The code of libraries that read variables for themselves. */
const LIBRARIES = ['@opentelemetry/sdk-trace-base/build/src/config.js', 'pg/lib/connection-parameters.js']
  .map((path) => readFileSync(packagePath('node_modules', path), 'utf8'))
  .join();

function isRead(name: string) {
  // pg makes each of its names from an option's.
  const literal = name.startsWith('PG') ? `val('${name.slice(2).toLowerCase()}'` : `'${name}'`;
  return SETTING_NAMES.includes(name) || LIBRARIES.includes(literal);
}

/** The service ignores a variable that it does not know, so nothing else would show a misspelt one. */
export function refuseUnread(variables: { name: string; value?: string }[]) {
  const isPartOfAnother = (name: string) => variables.some(({ value }) => value?.includes(`$(${name})`));
  const unread = variables.map(({ name }) => name).filter((name) => !isRead(name) && !isPartOfAnother(name));
  if (unread.length > 0) throw new Error(`The service does not read ${unread.join(', ')}`);
}
