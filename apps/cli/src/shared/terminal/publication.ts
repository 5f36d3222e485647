import type { Publication } from '#client';
import { changeLines, strandedLines } from './changes.js';
import type { Output } from './output.js';

/** The outcome of a publish or a rollback. */
export function printPublication(output: Output, publication: Publication): void {
  output.note(strandedLines(publication.stranded));
  output.result(publication, publicationLines(publication));
}

export function publicationLines({ org_id, revision, created, hosts, changes, approval }: Publication): string[] {
  if (approval) {
    return [
      ...changeLines(changes),
      `Not published yet: ${org_id} waits for approval by a second person.`,
      `Another publisher can run \`frontdesk approval approve ${org_id} ${approval.id}\`.`,
    ];
  }
  return [
    ...changeLines(changes),
    created ? `Published ${org_id} revision ${revision}.` : `${org_id} is unchanged at revision ${revision}.`,
    hosts.length > 0
      ? `Served at ${hosts.join(', ')}.`
      : `It has no host yet, so it is served under /domains/${org_id}.`,
  ];
}
