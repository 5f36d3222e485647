import type { Described, Entry, Identity, ServerView } from '#manifest';
import type { Role } from './passage.js';

const MAX_DEPTH = 64;
/** The keys of an entry that hold words. The others hold addresses, states and digests. */
const TEXT_KEYS = [
  'name',
  'title',
  'description',
  'tags',
  'examples',
  'deprecated',
  'a2a',
  'tools',
  'prompts',
  'resources',
];
const SCHEMA = /^(?:input_schema|output_schema)$/;
const PROSE_KEY = /^(?:description|title|reason|examples|definition|subject_matter|not_about)$/;

/** One text of the catalog. */
export interface Field {
  /** Such as `tools.plan.description`. */
  label: string;
  /** The nearest key above it. */
  key: string;
  text: string;
  role: Role;
  name?: string;
}

export function fieldsOfEntry(entry: Entry | ServerView): Field[] {
  return fieldsOf(Object.fromEntries(Object.entries(entry).filter(([key]) => TEXT_KEYS.includes(key))));
}

export function fieldsOfDomain(domain: Identity & { org_id: string; description?: string }): Field[] {
  const { org_id: name, description, subject_matter, not_about, instructions, glossary } = domain;
  return fieldsOf({ name, description, subject_matter, not_about, instructions, glossary });
}

function fieldsOf(root: object): Field[] {
  const fields: Field[] = [];
  function visit(value: unknown, path: string[], key: string, name?: string): void {
    if (typeof value === 'string') {
      fields.push({ label: path.join('.').slice(-200), key, text: value, role: roleOf(path, key), name });
    } else if (typeof value === 'object' && value !== null && path.length < MAX_DEPTH) {
      const isList = Array.isArray(value);
      for (const [inner, item] of Object.entries(value)) {
        const step = (isList ? (nameOf(item) ?? inner) : inner).slice(0, 100);
        // Property names are scanned too, since an agent reads them just as it reads descriptions.
        if (key === 'properties')
          fields.push({ label: `${path.join('.').slice(-200)} (name)`, key, text: inner, role: 'data' });
        visit(item, [...path, step], isList ? key : inner, nameOf(value));
      }
    }
  }
  visit(root, [], '');
  return fields;
}

function nameOf(value: unknown): string | undefined {
  const name = (value as Partial<Described> | null)?.name;
  return typeof name === 'string' ? name : undefined;
}

function roleOf(path: string[], key: string): Role {
  if (path[0] === 'instructions') return 'instructions';
  if (path[0] === 'glossary' || !PROSE_KEY.test(key)) return 'data';
  // A parameter is not searched for, so a short description of it is enough.
  const isPart = path.some((step) => SCHEMA.test(step) || step === 'arguments');
  return key === 'description' && !isPart ? 'description' : 'field';
}
