import type { Caller } from '#manifest';
import { type Credential, credentialsOf, printableId } from '../../platform/callers/credential.js';
import type { Transaction } from '../../platform/database/database.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { namesOf } from '../../state/records/approval-records.js';

/** A CI job may not approve: it does what a commit tells it to, so the commit's author would be approving. */
export function refuseWorkload(caller: Caller, workloadIssuers: string[]): void {
  const isJob = ({ id, rights }: Credential): boolean =>
    rights.some(({ rule }) => rule.startsWith('trusted publisher ')) ||
    (rights.length > 0 && workloadIssuers.some((issuer) => id.startsWith(printableId(`${issuer}#`))));
  if (credentialsOf(caller).some(isJob)) throw refusal('A CI job cannot decide on an approval.');
}

/** Refuses a contributor, and any token that a contributor made, however many tokens lie between. */
export async function checkSecondPerson(tx: Transaction, caller: Caller, contributors: string[]): Promise<void> {
  const own = namesOf(caller);
  if (own.some((name) => contributors.includes(name))) throw refusal('You asked for this change, or edited it.');

  // A set's loop also visits what is added during it.
  const lineage = new Set(own);
  for (const name of lineage) {
    const id = /^token:.*#([^#]+)$/s.exec(name)?.[1];
    const token = id && (await tx.apiToken.findUnique({ where: { id }, select: { createdBy: true } }));
    if (!token) continue;
    if (contributors.includes(token.createdBy))
      throw refusal('Your token was created by someone who asked for this change, or edited it.');
    lineage.add(token.createdBy);
  }
}

function refusal(reason: string): FrontdeskError {
  return new FrontdeskError('second_person_needed', `${reason} Another publisher of the domain must decide.`);
}
