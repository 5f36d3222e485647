import { LIMITS, type Problem } from '#manifest';
import type { FileOwner } from './restricted-files.js';

/** Why a file is left out. */
export interface Reason {
  code: string;
  because: string;
  fix: string;
}

export const REASONS = {
  ignored: { code: 'file_ignored', because: 'git ignores it', fix: 'To publish it, take it out of .gitignore.' },
  tooling: { code: 'file_ignored', because: '.git and node_modules never are', fix: 'Copy what is needed out of it.' },
  secretName: { code: 'file_secret', because: 'its name suggests a secret', fix: 'If it holds none, rename it.' },
  manifest: { code: 'file_hidden', because: 'a manifest may name hidden entries', fix: 'Keep it out of the entry.' },
  loop: { code: 'file_skipped', because: 'it is a link that leads in a circle', fix: 'Remove the link.' },
  special: { code: 'file_skipped', because: 'it is not a regular file', fix: 'Remove it, or have git ignore it.' },
  oddName: { code: 'file_skipped', because: 'not every system could store its name', fix: 'Rename it.' },
  pointer: { code: 'file_skipped', because: 'it is only a Git LFS pointer', fix: 'Publish from a checkout with LFS.' },
} satisfies Record<string, Reason>;

export function holdsSecret({ what, line }: { what: string; line: number }): Reason {
  const fix = 'Revoke it, and write a placeholder such as <token>.';
  return { code: 'file_secret', because: `line ${line} seems to hold ${what}`, fix };
}

export function ownedBy({ level, line }: FileOwner): Reason {
  const because = `it belongs to the ${level} entry at line ${line}, which fewer may see`;
  return { code: 'file_hidden', because, fix: 'Keep the files of the two entries apart.' };
}

export function leftOut(name: string, { code, because, fix }: Reason, isMain: boolean): Problem {
  return { code, message: `${name} is left out${isMain ? ', so this source gives no files' : ''}: ${because}.`, fix };
}

export function withoutFiles(because: string, fix: string): Problem {
  return { code: 'source_not_bundled', message: `This source gives no files, because ${because}.`, fix };
}

export function unreadable(name: string, errorCode: string): Problem {
  if (errorCode === 'ENOENT' || errorCode === 'ENOTDIR') {
    const fix = "Correct the path, which starts at the manifest's folder, or remove it.";
    return { code: 'file_missing', message: `${name} does not exist, or is a link to nothing.`, fix };
  }
  if (errorCode === 'ELOOP') {
    return { code: 'file_unreadable', message: `${name} is a link that leads in a circle.`, fix: 'Mend the link.' };
  }
  return { code: 'file_unreadable', message: `${name} cannot be read (${errorCode}).`, fix: 'Check its permissions.' };
}

export function outside(name: string): Problem {
  const fix = 'Only files inside it are published: move the file in, or give its remote address.';
  return { code: 'path_outside', message: `${name} leads out of the repository.`, fix };
}

export function notAFile(name: string): Problem {
  return { code: 'file_missing', message: `${name} is a folder, but this entry needs a file.`, fix: 'Name the file.' };
}

export function overLimit(name: string, limit: 'files' | 'bytes'): Problem {
  const most = limit === 'files' ? `${LIMITS.files} files` : `${LIMITS.bundleBytes / 2 ** 20} MiB`;
  const fix = 'Publish fewer or smaller files, or split the domain.';
  return { code: 'too_large', message: `With ${name}, the entries' files pass the limit of ${most}.`, fix };
}
