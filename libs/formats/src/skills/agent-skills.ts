import { type AssetView, type HostedFile, mainFileOf, type View } from '#manifest';
import { fileFolder } from '../content/file-folder.js';
import type { Format } from '../format.js';
import { adaptName } from '../names.js';
import { shortened, toJson } from '../text.js';

const PREFIX = '/.well-known/agent-skills/';
const SCHEMA = 'https://schemas.agentskills.io/discovery/0.2.0/schema.json';
const MAX_DESCRIPTION_LENGTH = 1024;

export interface SkillArtifact {
  /** From the domain's root. */
  path: string;
  type: 'skill-md' | 'archive';
  file: HostedFile;
}

/** It has no `renderIndex`: a client that finds no skill under a domain's path would install the root's instead. */
export const agentSkillsIndex = {
  path: `${PREFIX}index.json`,
  mediaType: 'application/json; charset=utf-8',
  render(view: View): string | undefined {
    const skills = indexedSkills(view).map((skill) => {
      const { path, type, file } = skillArtifact(skill);
      const { name, description } = skillHeading(skill);
      // Relative, so that a client stays on the host that it was given.
      return { name, type, description, url: path.slice(PREFIX.length), digest: file.digest };
    });
    return skills.length > 0 ? toJson({ $schema: SCHEMA, skills }) : undefined;
  },
} satisfies Format;

export const agentSkillsFolder = fileFolder({ prefix: PREFIX, atTeamHost: true }, (view) =>
  indexedSkills(view)
    .map(skillArtifact)
    .map(({ path, file }) => [path.slice(PREFIX.length), file]),
);

/** The skills that a client can install: those that were published with their files. */
export function indexedSkills(view: View): AssetView[] {
  return view.entries.filter(
    (entry): entry is AssetView => entry.kind === 'skill' && entry.content?.type === 'instructions',
  );
}

/** What the index points to for one of `indexedSkills`. */
export function skillArtifact(skill: AssetView): SkillArtifact {
  const name = adaptName(skill.name);
  const archive = skill.content?.type === 'instructions' ? skill.content.archive : undefined;
  return archive
    ? { path: `${PREFIX}${name}.tar.gz`, type: 'archive', file: archive }
    : { path: `${PREFIX}${name}/SKILL.md`, type: 'skill-md', file: mainFileOf(skill)! };
}

/** A name and a description that both indexes can hold. Neither may be empty. */
export function skillHeading(skill: AssetView): { name: string; description: string } {
  const name = adaptName(skill.name);
  return { name, description: shortened(skill.description ?? '', MAX_DESCRIPTION_LENGTH) || name };
}
