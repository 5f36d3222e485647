import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { CompileQuery } from '#client/schemas';
import type { ContentFault, ContentResult } from '#content';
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
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { readBody } from '../../platform/http/bodies.js';
import { filesMissing, FileStore } from '../../state/files/file-store.js';
import { Dependents } from '../dependents/dependents.js';
import { CompileThreads } from './compile-threads.js';
import type { CompileTask } from './compile.worker.js';

export interface CompiledUpload {
  manifest: Manifest;
  counts: Record<Visibility, number>;
  warnings: Fault[];
  /** All of the manifest's files. */
  blobs?: Blobs;
}

/** The name under which faults in an upload are reported. */
const UPLOAD_NAME = 'library.yaml';

/** Turns an upload's bytes into a manifest, with its files and its warnings. */
@Injectable()
export class UploadCompiler {
  constructor(
    private readonly threads: CompileThreads,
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

  /** Compiles a manifest that did not come in a request, such as a ConfigMap's. */
  async compileFile(bytes: Uint8Array, file: string, caller: Caller, orgId: string): Promise<CompiledUpload> {
    const options = { file, defaultOrgId: orgId };
    return this.accept({ bytes, isBundle: false, options }, caller, orgId, file);
  }

  private async accept(task: CompileTask, caller: Caller, orgId: string, file: string): Promise<CompiledUpload> {
    const result = await this.threads.run<Compilation>('compileTask', task, task.bytes.length);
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

  /** The outline is rebuilt from the files' bytes instead of taken from the client, so the two cannot disagree. */
  private async readFiles(manifest: Manifest, sent: Blobs = new Map()): Promise<Omit<CompiledUpload, 'counts'>> {
    const files = sentFilesOf(manifest);
    if (files.length === 0) return { manifest, warnings: [] };
    const unsent = files.map(({ digest }) => digest).filter((digest) => !sent.has(digest));
    const blobs = new Map([...sent, ...(await this.files.readAll(manifest.org_id, unsent))]);
    const missing = files.filter(({ digest, size }) => blobs.get(digest)?.length !== size);
    if (missing.length > 0) throw filesMissing(missing.map(({ path }) => `"${path}"`));

    const size = files.reduce((sum, file) => sum + file.size, 0);
    const read = await this.threads.run<ContentResult>('readTask', [manifest, blobs], size);
    const faults = read.faults.map(underEntry);
    if (!read.ok) throw rejection(faults);
    return { manifest: read.manifest, blobs: new Map([...blobs, ...read.made]), warnings: faults };
  }
}

function underEntry({ entry, ...fault }: ContentFault): Fault {
  return { ...fault, file: `${entry}/${fault.file}` };
}

function rejection(faults: Fault[]): FrontdeskError {
  const [first, ...others] = faults.filter((fault) => fault.severity === 'error').map(formatFault);
  const rest = others.length > 0 ? ` See "faults" for ${others.length} more.` : '';
  return new FrontdeskError('manifest_invalid', `${first}${rest}`, { faults });
}
