import { type Compilation, compile, compileBundle, type CompileOptions } from '#manifest';

export interface CompileTask {
  bytes: Uint8Array;
  isBundle: boolean;
  options: CompileOptions;
}

export default function compileTask({ bytes, isBundle, options }: CompileTask): Compilation {
  return isBundle ? compileBundle(bytes, options) : compile(bytes, options);
}
