import { manifestJsonSchema } from '#manifest';
import { code, table } from './markdown.js';
import { descriptionOf, type JsonSchema, type Key, keysOf } from './schema-keys.js';

export function manifestPage(): string[] {
  const root = manifestJsonSchema() as JsonSchema;
  const definitions = root.definitions as Record<'entry' | 'server' | 'tool' | 'agent', JsonSchema>;
  const entryKeys = keysOf(definitions.entry);
  const ownKeys = (schema: JsonSchema): Key[] =>
    keysOf(schema).filter(({ path }) => !entryKeys.some((key) => key.path === path));
  return [
    '# Manifest keys',
    '[Writing a manifest](../publish/manifest.md) explains the rules.',
    '## Top level',
    keyTable(keysOf(root)),
    '## Any entry',
    keyTable(entryKeys),
    '## A server',
    keyTable(ownKeys(definitions.server)),
    '## A tool',
    "A tool also takes an entry's keys, except `requires` and those that name files.",
    keyTable(ownKeys(definitions.tool)),
    '## An agent',
    keyTable(ownKeys(definitions.agent)),
  ];
}

function keyTable(keys: Key[]): string {
  return table(
    ['Key', 'Meaning'],
    keys.map((key) => [code(key.path), descriptionOf(key)]),
  );
}
