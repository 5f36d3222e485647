import { readContent } from '#content';
import { type Compilation, compile, compileBundle, type CompileOptions } from '#manifest';

export interface CompileTask {
  bytes: Uint8Array;
  isBundle: boolean;
  options: CompileOptions;
}

export type ReadTask = Parameters<typeof readContent>;

export function compileTask({ bytes, isBundle, options }: CompileTask): Compilation {
  return isBundle ? compileBundle(bytes, options) : compile(bytes, options);
}

export function readTask(task: ReadTask): ReturnType<typeof readContent> {
  return readContent(...task);
}
