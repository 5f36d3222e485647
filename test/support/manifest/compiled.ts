import { compile, formatFault, referenceOf } from '#manifest';
import type { Compilation, CompileOptions, Entry, Fault, Server } from '#manifest';

type Source = string | Uint8Array;

export function accepted(source: Source, options?: CompileOptions): Extract<Compilation, { ok: true }> {
  const result = compile(source, { defaultOrgId: 'team', ...options });
  if (!result.ok) throw new Error(result.faults.map(formatFault).join('\n'));
  return result;
}

export function faultsOf(source: Source, options?: CompileOptions): Fault[] {
  return compile(source, { defaultOrgId: 'team', ...options }).faults;
}

export function codesOf(source: Source): string[] {
  return faultsOf(source).map(({ severity, code }) => `${severity} ${code}`);
}

export function entriesOf(source: Source): Entry[] {
  return accepted(source).manifest.entries;
}

export function namesOf(source: Source): string[] {
  return entriesOf(source).map(referenceOf);
}

/** The one server of a manifest, given its keys in flow style. */
export function serverOf(keys: string): Server {
  return entriesOf(`mcp_servers: { s: { ${keys} } }`)[0] as Server;
}
