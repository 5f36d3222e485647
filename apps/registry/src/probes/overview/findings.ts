import type { Finding } from '#client/schemas';
import { type EntryView, idOf, type ServerView, type View } from '#manifest';

/** What is down, blocked, drifting or deprecated in one view. */
export function findingsIn({ org_id, entries }: View): Finding[] {
  return entries.flatMap((entry) => {
    const subject = subjectOf(org_id, entry);
    const found: Finding[] = entry.kind === 'server' ? ofServer(subject, entry) : [];
    return entry.deprecated ? [{ type: 'deprecated', ...subject, deprecated: entry.deprecated }, ...found] : found;
  });
}

type Subject = Pick<Finding, 'id' | 'kind' | 'org_id' | 'name'>;

function subjectOf(org_id: string, entry: EntryView): Subject {
  const id = idOf(org_id, entry);
  return { id, kind: id.slice(0, id.indexOf(':')), org_id, name: entry.name };
}

function ofServer(subject: Subject, server: ServerView): Finding[] {
  const { status, status_reason, status_since, drift, tools } = server;
  const found: Finding[] = [];
  if (status === 'down' || status === 'blocked') found.push({ type: status, ...subject, status_reason, status_since });
  if (drift) {
    found.push({
      type: 'drifting',
      ...subject,
      drift: drift.map(({ type, tool, summary }) => ({ type, tool, summary })),
    });
  }
  for (const { name, deprecated } of tools) {
    if (!deprecated) continue;
    const id = idOf(subject.org_id, server, { kind: 'tool', key: name });
    found.push({ type: 'deprecated', ...subject, id, kind: 'tool', server: subject.name, name, deprecated });
  }
  return found;
}
