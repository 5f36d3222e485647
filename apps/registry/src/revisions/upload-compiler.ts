import { pathToFileURL } from 'node:url';
import type { ResourceLimits } from 'node:worker_threads';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { Tinypool } from 'tinypool';
import type { CompileQuery } from '#client/schemas';
import type { ContentFault, Reading } from '#content';
import {
  type Blobs,
  BUNDLE_MEDIA_TYPE,
  type Caller,
  type Compilation,
  type Fault,
  formatFault,
  LIMITS,
  type Manifest,
  sentFilesOf,
  type Visibility,
} from '#manifest';
import { Dependents } from '../dependents/dependents.js';
import { FrontdeskError } from '../errors/frontdesk-error.js';
import { filesMissing, FileStore } from '../files/file-store.js';
import { readBody } from '../http/bodies.js';
import { packagePath } from '../package-files.js';
import type { CompileTask, DraftTask, PatchTask, ReadTask } from './compile.worker.js';

export interface CompiledUpload {
  manifest: Manifest;
  counts: Record<Visibility, number>;
  warnings: Fault[];
  /** All of the manifest's files. */
  blobs?: Blobs;
}

/** The name under which faults in an upload are reported. */
const UPLOAD_NAME = 'library.yaml';
const SMALL_UPLOAD_BYTES = 100_000;

/** Compiles uploads on other threads, so that reads stay fast while a large manifest is parsed. */
@Injectable()
export class UploadCompiler implements OnApplicationShutdown {
  // One lane each, so that an ordinary publish never waits behind a huge one.
  private readonly smallUploads = createLane({ maxYoungGenerationSizeMb: 6 });
  private readonly largeUploads = createLane({});

  constructor(
    private readonly dependents: Dependents,
    private readonly files: FileStore,
  ) {}

  async compile(request: FastifyRequest, caller: Caller, orgId: string, query: CompileQuery): Promise<CompiledUpload> {
    const isBundle = request.sentType?.split(';')[0]?.trim().toLowerCase() === BUNDLE_MEDIA_TYPE;
    const bytes = isBundle
      ? await readBody(request, 'A bundle', LIMITS.bundleBytes)
      : await readBody(request, 'A manifest', LIMITS.manifestBytes);
    const options = { file: UPLOAD_NAME, defaultOrgId: orgId, hosts: query.host, visibility: query.visibility };
    return this.accept({ bytes, isBundle, options }, caller, orgId, UPLOAD_NAME);
  }

  /** For a manifest that did not come in a request. */
  async compileFile(bytes: Uint8Array, file: string, caller: Caller, orgId: string): Promise<CompiledUpload> {
    const options = { file, defaultOrgId: orgId };
    return this.accept({ bytes, isBundle: false, options }, caller, orgId, file);
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all([this.smallUploads.destroy(), this.largeUploads.destroy()]);
  }

  private async accept(task: CompileTask, caller: Caller, orgId: string, file: string): Promise<CompiledUpload> {
    const result = await this.run<Compilation>('compileTask', task, task.bytes.length);
    if (!result.ok) throw rejection(result.faults);
    if (result.manifest.org_id !== orgId) {
      const message = `The manifest's org_id is "${result.manifest.org_id}", but it was sent to "${orgId}".`;
      throw new FrontdeskError('manifest_invalid', message);
    }
    const unresolved = this.dependents.warnOfUnresolved(caller, result.foreign, file);
    const cycles = this.dependents.warnOfCycles(caller, result.manifest, result.foreign, file);
    const { manifest, blobs, warnings } = await this.readFiles(result.manifest, result.blobs);
    return {
      manifest,
      blobs,
      counts: result.counts,
      warnings: [...result.faults, ...warnings, ...unresolved, ...cycles],
    };
  }

  /** The outline is read here again, from the bytes themselves, so that it cannot disagree with them. */
  private async readFiles(manifest: Manifest, sent: Blobs = new Map()): Promise<Omit<CompiledUpload, 'counts'>> {
    const files = sentFilesOf(manifest);
    if (files.length === 0) return { manifest, warnings: [] };
    const unsent = files.map(({ digest }) => digest).filter((digest) => !sent.has(digest));
    const blobs = new Map([...sent, ...(await this.files.readAll(manifest.org_id, unsent))]);
    const missing = files.filter(({ digest, size }) => blobs.get(digest)?.length !== size);
    if (missing.length > 0) throw filesMissing(missing.map(({ path }) => `"${path}"`));

    const size = files.reduce((sum, file) => sum + file.size, 0);
    const reading = await this.run<Reading>('readTask', [manifest, blobs], size);
    const faults = reading.faults.map(underEntry);
    if (!reading.ok) throw rejection(faults);
    return { manifest: reading.manifest, blobs: new Map([...blobs, ...reading.made]), warnings: faults };
  }

  /** Runs a function of the worker, in the lane for that many bytes. */
  async run<T>(
    name: 'compileTask' | 'readTask' | 'draftTask' | 'patchTask',
    task: CompileTask | ReadTask | DraftTask | PatchTask,
    size: number,
  ): Promise<T> {
    try {
      const lane = size < SMALL_UPLOAD_BYTES ? this.smallUploads : this.largeUploads;
      return (await lane.run(task, { name })) as T;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      throw new FrontdeskError('too_large', 'The manifest has too many values to be read in 1 GiB of memory.');
    }
  }
}

/** A thread that starts with the first upload and ends when idle. */
function createLane(limits: ResourceLimits): Tinypool {
  return new Tinypool({
    filename: pathToFileURL(packagePath('dist/apps/registry/src/revisions/compile.worker.js')).href,
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: 30_000,
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: 1024, ...limits },
  });
}

function underEntry({ entry, ...fault }: ContentFault): Fault {
  return { ...fault, file: `${entry}/${fault.file}` };
}

function rejection(faults: Fault[]): FrontdeskError {
  const [first, ...others] = faults.filter((fault) => fault.severity === 'error').map(formatFault);
  const rest = others.length > 0 ? ` See "faults" for ${others.length} more.` : '';
  return new FrontdeskError('manifest_invalid', `${first}${rest}`, { faults });
}
