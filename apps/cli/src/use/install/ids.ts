import { adaptName } from '#formats';
import { type InstallableKind, isInstallable, isOrgId, KINDS } from '#manifest';
import { UsageError } from '../../shared/failure.js';

export interface Installable {
  /** In the registry's spelling. */
  id: string;
  kind: InstallableKind;
  orgId: string;
  name: string;
}

/** Undefined unless it is the id of an entry of a kind that can be installed. */
export function parseId(text: string): Installable | undefined {
  const [, kind = '', orgId = '', written = ''] = /^([^:]+):([^/]+)\/(.+)$/s.exec(text) ?? [];
  if (!isInstallable(kind) || !isOrgId(orgId)) return undefined;
  const name = written.replaceAll(/%25|%2F/g, decodeURIComponent);
  const id = `${kind}:${orgId}/${name.replaceAll(/[%/]/g, encodeURIComponent)}`;
  return { id, kind, orgId, name };
}

export function idFromArgument(text: string): string {
  const withKind = /^[^/]*:/.test(text) ? text : `skill:${text}`;
  const parsed = parseId(withKind.trim().replace(/^[^/]*/, (start) => start.toLowerCase()));
  if (parsed) return parsed.id;
  throw new UsageError(
    `Cannot install "${text}". Write ORG/SKILL, agent:ORG/NAME or prompt:ORG/NAME. "frontdesk search" shows ids.`,
  );
}

/** Where an entry may go within the target: under its own name, or with its domain's if another has that. */
export function candidatePathsOf({ kind, orgId, name }: Installable): string[] {
  return [name, `${orgId}/${name}`].map(
    (each) => `${KINDS[kind].installFolder}/${adaptName(each)}${kind === 'skill' ? '' : '.md'}`,
  );
}
