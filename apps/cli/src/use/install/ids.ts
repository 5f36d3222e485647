import { adaptName } from '#formats';
import { isOrgId } from '#manifest';
import { UsageError } from '../../shared/failure.js';

const FOLDERS = { skill: 'skills', agent: 'agents', prompt: 'commands' } as const;

export interface Installable {
  /** In the registry's spelling. */
  id: string;
  kind: keyof typeof FOLDERS;
  orgId: string;
  name: string;
}

/** Undefined unless it names a skill, an agent or a prompt. */
export function parseId(text: string): Installable | undefined {
  const [, kind, orgId = '', written = ''] = /^(skill|agent|prompt):([^/]+)\/(.+)$/s.exec(text) ?? [];
  if (!isOrgId(orgId)) return undefined;
  const name = written.replaceAll(/%25|%2F/g, decodeURIComponent);
  const id = `${kind}:${orgId}/${name.replaceAll(/[%/]/g, encodeURIComponent)}`;
  return { id, kind: kind as Installable['kind'], orgId, name };
}

export function idFromArgument(text: string): string {
  const withKind = /^[^/]*:/.test(text) ? text : `skill:${text}`;
  const parsed = parseId(withKind.trim().replace(/^[^/]*/, (start) => start.toLowerCase()));
  if (parsed) return parsed.id;
  throw new UsageError(
    `Cannot install "${text}". Write ORG/SKILL, agent:ORG/NAME or prompt:ORG/NAME. "frontdesk search" shows ids.`,
  );
}

/** Where an entry may go within the target: under its own name, or with its team's if another has that. */
export function placesOf({ kind, orgId, name }: Installable): string[] {
  return [name, `${orgId}/${name}`].map(
    (each) => `${FOLDERS[kind]}/${adaptName(each)}${kind === 'skill' ? '' : '.md'}`,
  );
}
