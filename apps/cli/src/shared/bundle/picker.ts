import { readFileSync } from 'node:fs';
import { type Asset, LIMITS } from '#manifest';
import { exclusionOf } from './exclusions.js';
import { type FaultReporter, LimitExceeded } from './fault-reporter.js';
import { find, type Found, isWithin, pathFrom } from './paths.js';
import { ownedBy, holdsSecret, leftOut, outside, overLimit, type Reason, REASONS, unreadable } from './problems.js';
import type { Repository } from './repository.js';
import type { RestrictedFiles } from './restricted-files.js';
import { findSecret } from './secrets.js';

export interface Picked extends Found {
  bytes: Buffer;
  main?: true;
  version?: string;
}

/** What all the sources of one manifest share. */
export interface GatherContext {
  cwd: string;
  /** The manifest's real path. */
  manifestPath?: string;
  /** Whether a missing file is only a warning. */
  isLenient: boolean;
  /** What is left of the limits. */
  remaining: { files: number; bytes: number };
}

const LFS_POINTER = 'version https://git-lfs.github.com/spec/v1\n';

/** Picks a source's files. It alone decides what may be read and what may be sent. */
export class Picker {
  constructor(
    private readonly context: GatherContext,
    readonly repository: Repository,
    private readonly restricted: RestrictedFiles,
    readonly entry: Asset,
    readonly reporter: FaultReporter,
  ) {}

  /** How messages name a file. */
  name(path: string): string {
    return pathFrom(this.repository.isFetched ? this.repository.root : this.context.cwd, path) || '.';
  }

  /**
   * Resolves a path that must be inside the repository. Reports a fault and returns undefined if it is outside or
   * missing.
   */
  findInside(path: string, found = find(path)): Found | undefined {
    const { root, isFetched } = this.repository;
    const isInside = isWithin(root, path) && (typeof found === 'string' || isWithin(root, found.real));
    if (!isInside) return this.reporter.error(outside(this.name(path)));
    if (typeof found !== 'string') return found;
    const problem = unreadable(this.name(path), found);
    const isForgiven = problem.code === 'file_missing' && this.context.isLenient && !isFetched;
    return this.reporter.add(isForgiven ? 'warning' : 'error', problem);
  }

  /**
   * Whether a file may be published; if not, it warns. A link's target is checked too. `base` is the real path of what
   * the entry names.
   */
  allows(found: Found, base: string, isMain = false): boolean {
    const { path, real, stats } = found;
    const isFolder = stats.isDirectory();
    const reason =
      exclusionOf(this.repository, path, isFolder) ??
      (real === path ? undefined : exclusionOf(this.repository, real, isFolder)) ??
      (real === this.context.manifestPath ? REASONS.manifest : undefined) ??
      (isFolder || stats.isFile() ? undefined : REASONS.special) ??
      // A file that the entry names itself is meant for its readers.
      (isMain && real === path && !isFolder ? undefined : this.#restrictedElsewhere(found, base));
    if (reason) this.leaveOut(path, reason, isMain);
    return !reason;
  }

  leaveOut(path: string, reason: Reason, isMain = false): undefined {
    return this.reporter.warn(leftOut(this.name(path), reason, isMain));
  }

  /** Counts a file against the limits, before it is read. */
  reserve({ path, stats }: Found): void {
    const { remaining } = this.context;
    remaining.files--;
    remaining.bytes -= stats.size;
    if (remaining.files >= 0 && remaining.bytes >= 0) return;
    this.reporter.error(overLimit(this.name(path), remaining.files < 0 ? 'files' : 'bytes'));
    throw new LimitExceeded();
  }

  /** Reads a file that has passed `allows` and `reserve`. */
  read(found: Found, isMain = false): Picked | undefined {
    let bytes: Buffer;
    try {
      bytes = readFileSync(found.real);
    } catch (error) {
      return this.reporter.error(unreadable(this.name(found.path), String((error as NodeJS.ErrnoException).code)));
    }
    const secret = findSecret(bytes);
    if (secret) return this.leaveOut(found.path, holdsSecret(secret), isMain);
    const isPointer = bytes.toString('latin1', 0, LFS_POINTER.length) === LFS_POINTER;
    if (isPointer) return this.leaveOut(found.path, REASONS.pointer, isMain);
    return { ...found, bytes, ...(isMain && { main: true }) };
  }

  /** Checks, reserves and reads a single file. */
  take(found: Found, base: string, isMain = false): Picked | undefined {
    if (!this.allows(found, base, isMain)) return undefined;
    this.reserve(found);
    return this.read(found, isMain);
  }

  #restrictedElsewhere(found: Found, base: string): Reason | undefined {
    const narrowerOwner = this.restricted.narrowerOwner(found, this.entry, base);
    return narrowerOwner && ownedBy(narrowerOwner);
  }
}

export function initialLimits(): GatherContext['remaining'] {
  return { files: LIMITS.files, bytes: LIMITS.bundleBytes };
}
