import { readFileSync } from 'node:fs';
import { type Asset, LIMITS } from '#manifest';
import { objectionTo } from './exclusions.js';
import { type Notes, OverLimit } from './fault-reporter.js';
import { find, type Found, isWithin, pathFrom } from './paths.js';
import { heldBy, holdsSecret, leftOut, outside, overLimit, type Reason, REASONS, unreadable } from './problems.js';
import type { Repository } from './repository.js';
import type { Claims } from './restricted-files.js';
import { findSecret } from './secrets.js';

export interface Picked extends Found {
  bytes: Buffer;
  main?: true;
  version?: string;
}

/** What all the sources of one manifest share. */
export interface Gathering {
  cwd: string;
  /** The manifest's real path. */
  manifestPath?: string;
  /** Whether a missing file is only a warning. */
  isLenient: boolean;
  /** What is left of the limits. */
  room: { files: number; bytes: number };
}

const LFS_POINTER = 'version https://git-lfs.github.com/spec/v1\n';

/** The one gate between a source and its files: what may be read, and what may be sent. */
export class Picker {
  constructor(
    private readonly gathering: Gathering,
    readonly repository: Repository,
    private readonly claims: Claims,
    readonly entry: Asset,
    readonly notes: Notes,
  ) {}

  /** How messages name a file. */
  name(path: string): string {
    return pathFrom(this.repository.isFetched ? this.repository.root : this.gathering.cwd, path) || '.';
  }

  /** Undefined after a fault. */
  reach(path: string, found = find(path)): Found | undefined {
    const { root, isFetched } = this.repository;
    const isInside = isWithin(root, path) && (typeof found === 'string' || isWithin(root, found.real));
    if (!isInside) return this.notes.error(outside(this.name(path)));
    if (typeof found !== 'string') return found;
    const problem = unreadable(this.name(path), found);
    const isForgiven = problem.code === 'file_missing' && this.gathering.isLenient && !isFetched;
    return this.notes.add(isForgiven ? 'warning' : 'error', problem);
  }

  /** Judges a link by its target too. `base` is the real path of what the entry names. Says so if the answer is no. */
  admits(found: Found, base: string, isMain = false): boolean {
    const { path, real, stats } = found;
    const isFolder = stats.isDirectory();
    const reason =
      objectionTo(this.repository, path, isFolder) ??
      (real === path ? undefined : objectionTo(this.repository, real, isFolder)) ??
      (real === this.gathering.manifestPath ? REASONS.manifest : undefined) ??
      (isFolder || stats.isFile() ? undefined : REASONS.special) ??
      // A file that the entry names itself is meant for its readers.
      (isMain && real === path && !isFolder ? undefined : this.#heldElsewhere(found, base));
    if (reason) this.leaveOut(path, reason, isMain);
    return !reason;
  }

  leaveOut(path: string, reason: Reason, isMain = false): undefined {
    return this.notes.warn(leftOut(this.name(path), reason, isMain));
  }

  /** Counts a file against the limits, before it is read. */
  reserve({ path, stats }: Found): void {
    const { room } = this.gathering;
    room.files--;
    room.bytes -= stats.size;
    if (room.files >= 0 && room.bytes >= 0) return;
    this.notes.error(overLimit(this.name(path), room.files < 0 ? 'files' : 'bytes'));
    throw new OverLimit();
  }

  /** Only for a file that is admitted and reserved. */
  read(found: Found, isMain = false): Picked | undefined {
    let bytes: Buffer;
    try {
      bytes = readFileSync(found.real);
    } catch (error) {
      return this.notes.error(unreadable(this.name(found.path), String((error as NodeJS.ErrnoException).code)));
    }
    const secret = findSecret(bytes);
    if (secret) return this.leaveOut(found.path, holdsSecret(secret), isMain);
    const isPointer = bytes.toString('latin1', 0, LFS_POINTER.length) === LFS_POINTER;
    if (isPointer) return this.leaveOut(found.path, REASONS.pointer, isMain);
    return { ...found, bytes, ...(isMain && { main: true }) };
  }

  /** All the steps, for a file by itself. */
  take(found: Found, base: string, isMain = false): Picked | undefined {
    if (!this.admits(found, base, isMain)) return undefined;
    this.reserve(found);
    return this.read(found, isMain);
  }

  #heldElsewhere(found: Found, base: string): Reason | undefined {
    const rival = this.claims.rival(found, this.entry, base);
    return rival && heldBy(rival);
  }
}

export function fullRoom(): Gathering['room'] {
  return { files: LIMITS.files, bytes: LIMITS.bundleBytes };
}
