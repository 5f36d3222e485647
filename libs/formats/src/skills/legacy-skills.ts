import type { HostedFile, View } from '#manifest';
import { fileFolder } from '../content/file-folder.js';
import type { Format } from '../format.js';
import { toJson } from '../text.js';
import { indexedSkills, skillHeading } from './agent-skills.js';

const PREFIX = '/.well-known/skills/';
const MAIN = 'SKILL.md';
/** Clients refuse the whole index over two dots, and put a path into a URL without escaping it. */
const UNFIT_PATH = /\.\.|[%#?]| $|^skill\.md$/i;

interface LegacySkill {
  name: string;
  description: string;
  files: HostedFile[];
}

/** Version 0.1.0, which lists each skill's files. */
export const legacySkillsIndex = {
  path: `${PREFIX}index.json`,
  mediaType: 'application/json; charset=utf-8',
  render(view: View): string | undefined {
    const skills = legacySkills(view).map(({ name, description, files }) => ({
      name,
      description,
      files: files.map(pathOf),
    }));
    return skills.length > 0 ? toJson({ skills }) : undefined;
  },
} satisfies Format;

export const legacySkillsFolder = fileFolder({ prefix: PREFIX, atTeamHost: true }, (view) =>
  legacySkills(view).flatMap(({ name, files }) => files.map((file) => [`${name}/${pathOf(file)}`, file] as const)),
);

/** A skill with a file that cannot be listed is left out whole, or it would be installed with a part missing. */
function legacySkills(view: View): LegacySkill[] {
  return indexedSkills(view).flatMap((skill) => {
    const { files = [] } = skill;
    return files.every(({ main, path }) => main || !UNFIT_PATH.test(path)) ? [{ ...skillHeading(skill), files }] : [];
  });
}

function pathOf({ main, path }: HostedFile): string {
  return main ? MAIN : path;
}
