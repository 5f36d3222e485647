import { isUtf8 } from 'node:buffer';
import { resolve } from 'node:path';
import { compile, EditError, type FilePatch, LIMITS, patchFile } from '#manifest';
import { pathFrom } from '../../shared/bundle/paths.js';
import { connect } from '../../shared/connection/connection.js';
import { CliError, UsageError } from '../../shared/failure.js';
import { displayName, fileError, readInput, STANDARD_STREAM } from '../../shared/files.js';
import { DEFAULT_FILE, invalidManifest, type ManifestOptions } from '../../shared/manifest/load.js';
import { resolveLinks, replaceFile } from '../../shared/replace-file.js';
import type { Context } from '../../shared/terminal/context.js';

export interface PatchOptions extends Omit<ManifestOptions, 'host'> {
  draft: string;
  revision?: number;
  write?: boolean;
}

/** The patch is made here, so that the file's private entries and local paths never leave this machine. */
export async function patch(context: Context, path: string, options: PatchOptions): Promise<void> {
  const { io, output } = context;
  const { draft, revision, write = false, orgId, visibility } = options;
  const isStdin = path === STANDARD_STREAM;
  if (write && isStdin) throw new UsageError('--write needs a file.');
  const file = displayName(path);
  const bytes = await readInput(io, path, LIMITS.manifestBytes);
  const compiled = compile(bytes, { file, orgId, visibility });
  if (!compiled.ok) throw invalidManifest(file, compiled.faults);
  if (!isUtf8(bytes) || bytes.includes(0))
    throw new CliError('file_unreadable', `Cannot patch ${file}: save it as UTF-8 first.`);

  const { org_id } = compiled.manifest;
  const { drafts, edits } = await connect(context).drafts.getPatch(org_id, draft, { revision });
  const location = resolve(io.cwd, path);
  const name = isStdin ? DEFAULT_FILE : pathFrom(io.cwd, location);
  const result = orRefusal(() => patchFile(bytes.toString(), edits, org_id, { file: name, orgId, visibility }));
  const written = write && result.patch !== '';
  if (written) {
    await replaceFile(await resolveLinks(location), Buffer.from(result.text)).catch((error: unknown) => {
      throw fileError('write', file, error);
    });
  }
  if (result.patch === '') output.note(`${file} has these edits already.`);
  if (written || output.wantsJson())
    output.result({ org_id, drafts, patch: result.patch, written }, [`Changed ${file}. Review it, and commit it.`]);
  // The patch bypasses `Output`'s escaping, or git could not apply it. What the draft adds is escaped as YAML.
  else io.stdout.write(result.patch);
}

function orRefusal(work: () => FilePatch): FilePatch {
  try {
    return work();
  } catch (error) {
    throw error instanceof EditError ? new CliError(error.code, error.message) : error;
  }
}
