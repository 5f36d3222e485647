import { type Change, type Entry, type Manifest, referenceOf } from '#manifest';

/** Gives each added entry and tool what it declares as `after`. A name alone is not enough to review a new endpoint. */
export function withAddedDetails(changes: Change[], { entries }: Manifest): Change[] {
  if (!changes.some(({ type }) => type === 'added')) return changes;
  const declared = new Map(entries.flatMap(declarationsOf));
  return changes.map((change) => {
    const after = change.type === 'added' && !change.field ? declared.get(change.subject) : undefined;
    return after ? { ...change, after } : change;
  });
}

function declarationsOf(entry: Entry): [subject: string, fields: object][] {
  const subject = referenceOf(entry);
  if (entry.kind === 'other') return [[subject, fieldsOf(entry)]];
  // An entry's content is left out, because the outline of its files can be megabytes.
  if (entry.kind !== 'server') {
    return [[subject, { ...fieldsOf(entry), content: undefined, files: entry.files?.map(({ path }) => path) }]];
  }
  const tools = (entry.tools ?? []).map((tool): [string, object] => [`${subject}/${tool.name}`, fieldsOf(tool)]);
  return [[subject, fieldsOf(entry)], ...tools];
}

/** The fields without `name` and `kind`, which the change's subject already gives. */
function fieldsOf({ name: _name, kind: _kind, ...fields }: { name: string; kind?: string }): object {
  return fields;
}
