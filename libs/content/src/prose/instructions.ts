import type { HostedFile, Instructions } from '#manifest';
import { Unreadable } from '../data/data.js';
import { lineOf, withoutEmpty, textOf } from '../data/values.js';
import type { EntryFiles } from '../entry-files.js';
import { splitPath, tarGz } from './archive.js';
import { readFrontMatter } from './front-matter.js';

const SKILL_FILE = 'SKILL.md';
/** The most files that the `skills` package unpacks from an archive. */
const MAX_ARCHIVED_FILES = 1000;

export function readInstructions(entry: EntryFiles): Instructions | undefined {
  const main = entry.mains[0]!;
  const isSkill = entry.asset.kind === 'skill';
  const matter = readFrontMatter(entry.text(main), { expected: isSkill });
  if (matter instanceof Unreadable) {
    entry.error(main, matter.at, matter.problem);
    return undefined;
  }

  const string = (key: string): unknown => (typeof matter.fields[key] === 'string' ? matter.fields[key] : undefined);
  const described = { name: lineOf(string('name')), description: textOf(string('description')) };
  if (!isSkill) return { type: 'instructions', ...withoutEmpty(described), start: matter.start };

  for (const [key, value] of Object.entries(described)) {
    if (value !== undefined) continue;
    entry.warn(main, matter.at([key]), {
      code: 'incomplete_skill',
      message: `The front matter has no "${key}" that is text, so this skill is left out of the skills indexes.`,
      fix: `Write ${key}: "…" between two "---" lines at the top of the file.`,
    });
  }
  if (matter.start > 0) checkPortable(entry, main);
  const archive = entry.files.length > 1 ? archiveOf(entry, main) : undefined;
  return { type: 'instructions', ...withoutEmpty(described), start: matter.start, ...withoutEmpty({ archive }) };
}

/** Other clients get the file's own bytes, and are stricter about them than this reader. */
function checkPortable(entry: EntryFiles, main: HostedFile): void {
  if (/^---\r?\n[^]*?\n---/.test(new TextDecoder().decode(entry.bytes(main)))) return;
  entry.warn(main, 0, {
    code: 'unportable_skill',
    message: 'Clients such as the skills CLI will not find this front matter.',
    fix: 'Save the file as UTF-8 with LF or CRLF line ends, with exactly "---" above and below the front matter.',
  });
}

function archiveOf(entry: EntryFiles, main: HostedFile): HostedFile | undefined {
  const refuse = (file: HostedFile, cause: string, fix: string): undefined => {
    const message = `${cause}, so this skill gets no archive for clients such as the skills CLI.`;
    entry.warn(file, 0, { code: 'no_archive', message, fix });
  };
  if (entry.files.length > MAX_ARCHIVED_FILES) return refuse(main, 'It has over 1,000 files', 'Publish fewer.');

  // The archive's root is the main file's folder, so that its relative links hold.
  const root = main.path.slice(0, main.path.lastIndexOf('/') + 1);
  const members = [];
  for (const file of entry.files) {
    if (!file.path.startsWith(root)) return refuse(file, "This file is outside the main file's folder", 'Move it.');
    const path = file === main ? SKILL_FILE : file.path.slice(root.length);
    if (file !== main && /^skill\.md(?:\/|$)/i.test(path))
      return refuse(file, `The main file needs the name ${SKILL_FILE}`, 'Rename this file, or make it the main one.');
    if (!splitPath(path))
      return refuse(file, 'This path is too long for tar', 'Keep the name to 100 bytes, and its folders to 155.');
    members.push({ path, bytes: entry.bytes(file), executable: file.executable });
  }
  return entry.make('skill.tar.gz', tarGz(members));
}
