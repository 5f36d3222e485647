import { readContent } from '#content';
import {
  type Compilation,
  compile,
  compileBundle,
  type CompileOptions,
  applyDraft,
  EditError,
  patchFile,
} from '#manifest';

export interface CompileTask {
  bytes: Uint8Array;
  isBundle: boolean;
  options: CompileOptions;
}

export type ReadTask = Parameters<typeof readContent>;

export type DraftTask = Parameters<typeof applyDraft>;
export type PatchTask = Parameters<typeof patchFile>;

/** A refusal is returned as a value, because an error loses its class between threads. */
export type OrRefusal<T> = { result: T } | { refusal: Pick<EditError, 'code' | 'message'> };

export function compileTask({ bytes, isBundle, options }: CompileTask): Compilation {
  return isBundle ? compileBundle(bytes, options) : compile(bytes, options);
}

export function draftTask(task: DraftTask): OrRefusal<ReturnType<typeof applyDraft>> {
  return orRefusal(() => applyDraft(...task));
}

export function patchTask(task: PatchTask): OrRefusal<string> {
  return orRefusal(() => patchFile(...task).patch);
}

function orRefusal<T>(work: () => T): OrRefusal<T> {
  try {
    return { result: work() };
  } catch (error) {
    if (!(error instanceof EditError)) throw error;
    return { refusal: { code: error.code, message: error.message } };
  }
}

export function readTask(task: ReadTask): ReturnType<typeof readContent> {
  return readContent(...task);
}
