import { z } from 'zod';
import { configSchema } from '../../apps/registry/src/platform/settings/config-file.js';
import { peerItemSchema } from '../../apps/registry/src/platform/settings/peer-settings.js';
import { environmentSchema } from '../../apps/registry/src/platform/settings/settings.js';
import { code, table } from './markdown.js';
import { choicesOf, descriptionOf, type JsonSchema, type Key, keysOf } from './schema-keys.js';

export function settingsPage(): string[] {
  const sections = keysOf(jsonSchemaOf(configSchema('.'))).filter(({ path }) => !path.includes('.'));
  return [
    '# Settings',
    'A bad setting stops the start, with every fault named.',
    '## Environment',
    'An empty value counts as not set.',
    settingsTable('Variable', keysOf(jsonSchemaOf(environmentSchema))),
    '## The configuration file',
    "`FRONTDESK_CONFIG` names a YAML file. An unknown key is a fault, and paths start at the file's folder.",
    ...sections.flatMap(sectionOf),
  ];
}

function sectionOf(section: Key): string[] {
  // The file's schema takes any item under `peers`, because a faulty one is only a warning.
  const schema = section.path === 'peers' ? jsonSchemaOf(peerItemSchema(z.string())) : section.schema;
  const keys = keysOf(schema).filter(({ path }) => !isExplainedByParent(path));
  const form = section.schema.type === 'array' ? ', as a list' : '';
  return [`### ${section.path}`, `${descriptionOf(section)}${form}.`, settingsTable('Key', keys)];
}

function isExplainedByParent(path: string): boolean {
  return /^(?:claims|visible_to|trusted_publishers|credentials\.exchange(?!\.issuer))\./.test(path);
}

function settingsTable(heading: string, keys: Key[]): string {
  const rows = keys.map((key) => [code(key.path), defaultOf(key), descriptionOf(key) + choicesOf(key)]);
  return table([heading, 'Default', 'Meaning'], rows);
}

function defaultOf({ schema }: Key): string {
  const values = [schema.default].flat().filter((value) => value !== undefined && value !== '');
  return values
    .filter((value) => typeof value !== 'object')
    .map(code)
    .join(', ');
}

function jsonSchemaOf(schema: z.ZodType): JsonSchema {
  return z.toJSONSchema(schema, {
    io: 'input',
    override({ zodSchema, jsonSchema }) {
      // Zod leaves out the default of a value that is transformed, as every number in the environment is.
      if (zodSchema instanceof z.ZodDefault) jsonSchema.default = zodSchema.def.defaultValue;
    },
  });
}
