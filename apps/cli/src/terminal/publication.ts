import type { Publication } from '#client';
import { changeLines, strandedLines } from './changes.js';
import type { Output } from './output.js';

/** The outcome of a publish or a rollback. */
export function printPublication(output: Output, publication: Publication): void {
  const { org_id, revision, created, hosts, changes, stranded } = publication;
  output.note(strandedLines(stranded));
  output.result(publication, [
    ...changeLines(changes),
    created ? `Published ${org_id} revision ${revision}.` : `${org_id} is unchanged at revision ${revision}.`,
    hosts.length > 0
      ? `Served at ${hosts.join(', ')}.`
      : `It has no host yet, so it is served under /domains/${org_id}.`,
  ]);
}
