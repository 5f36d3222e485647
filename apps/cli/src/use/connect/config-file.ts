import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { isObject } from '#manifest/values';
import { CliError } from '../../shared/failure.js';
import { withLock } from '../../shared/file-lock.js';
import { fileError, readInput } from '../../shared/files.js';
import { lineAround, pastedTextFix } from '../../shared/pasted-text.js';
import { resolveLinks, replaceFile } from '../../shared/replace-file.js';
import type { Context } from '../../shared/terminal/context.js';
import type { McpClient } from './clients.js';
import { type Addition, type Editor, lineStartAt, SyntaxFault } from './editor.js';
import { decodeExactly } from './encoding.js';

export type Outcome = 'added' | 'replaced' | 'unchanged';

export interface Job {
  file: string;
  editor: Editor;
  addition: Addition;
  force?: boolean;
}

/** Large, since Claude Code keeps its history in the same file. */
const MAX_BYTES = 64 * 2 ** 20;

/** Loaded late, since no other command needs the parsers. */
export async function editorFor({ format }: McpClient): Promise<Editor> {
  if (format === 'toml') return (await import('./toml-editor.js')).tomlEditor;
  return (await import('./json-editor.js')).jsonEditor;
}

/** Puts the entry in the file, or touches nothing. */
export async function updateConfig(context: Context, job: Job): Promise<Outcome> {
  const cannotWrite = (error: unknown): CliError => fileError('write', job.file, error);
  // Check before locking, so that a refusal or a repeat needs no write permission.
  if ((await revise(context, job)).outcome === 'unchanged') return 'unchanged';
  try {
    const target = await resolveLinks(job.file);
    await mkdir(dirname(target), { recursive: true });
    return await withLock(target, cannotWrite, async () => {
      const { outcome, bytes, encoding } = await revise(context, job);
      await replaceFile(target, bytes);
      if (encoding !== 'UTF-8') context.output.note(`warning: ${job.file} stays in ${encoding}. Clients expect UTF-8.`);
      return outcome;
    });
  } catch (error) {
    throw error instanceof CliError ? error : cannotWrite(error);
  }
}

async function revise({ io }: Context, job: Job): Promise<{ outcome: Outcome; bytes: Buffer; encoding: string }> {
  const { file } = job;
  const bytes = existsSync(file) ? await readInput(io, file, MAX_BYTES) : Buffer.alloc(0);
  if (bytes.length > MAX_BYTES) throw new CliError('config_invalid', `${file} is larger than 64 MiB.`);
  const { text, encoding, encode } = decodeExactly(bytes);
  try {
    const { outcome, after } = edit(text, job);
    return { outcome, bytes: encode(after), encoding };
  } catch (error) {
    if (error instanceof RangeError) throw new CliError('config_invalid', `${file} is nested too deeply.`);
    if (!(error instanceof SyntaxFault)) throw error;
    const line = text.slice(0, error.offset).split(/\r\n?|\n/).length;
    const column = error.offset - lineStartAt(text, error.offset) + 1;
    const place = { severity: 'error', code: 'syntax', file, line, column } as const;
    const fix = pastedTextFix(lineAround(text, error.offset)) ?? 'Correct it, and run the command again.';
    const faults = [{ ...place, message: error.message, fix }];
    throw new CliError(
      'config_invalid',
      `${file} has a fault at line ${line}, column ${column}, and is left as it was.`,
      {
        faults,
      },
    );
  }
}

function edit(text: string, { file, editor, addition, force }: Job): { outcome: Outcome; after: string } {
  const { rootKey, name, entry } = addition;
  const before = plain(editor.read(text, rootKey));
  const servers = (before[rootKey] ?? {}) as Record<string, unknown>;
  const exists = Object.hasOwn(servers, name);
  if (exists) {
    const old = servers[name];
    // What the user has added to the entry, such as a timeout, is no difference.
    const different = Object.keys(entry).filter((key) => !isObject(old) || !includes(old[key], entry[key]));
    if (force ? isDeepStrictEqual(old, entry) : different.length === 0) return { outcome: 'unchanged', after: text };
    if (!force) {
      throw new CliError(
        'entry_exists',
        `${file} already has a server "${name}" that differs in ${different.join(', ')}. Choose another --name, or replace it with --force.`,
      );
    }
  }

  const after = editor.put(text, addition);
  const expected = { ...before, [rootKey]: { ...servers, [name]: entry } };
  if (!readsAs(editor, after, addition, expected)) {
    throw new CliError('config_invalid', `${file} is laid out in a way that cannot be changed safely. Use --print.`);
  }
  return { outcome: exists ? 'replaced' : 'added', after };
}

function includes(whole: unknown, part: unknown): boolean {
  if (!isObject(whole) || !isObject(part)) return isDeepStrictEqual(whole, part);
  return Object.keys(part).every((key) => includes(whole[key], part[key]));
}

function readsAs(editor: Editor, text: string, { rootKey, input }: Addition, expected: object): boolean {
  try {
    const actual = plain(editor.read(text, rootKey));
    return isDeepStrictEqual(actual, input ? { ...expected, inputs: actual.inputs } : expected);
  } catch {
    return false;
  }
}

/** The parsers' objects have no prototype, and so would equal none of ours. */
function plain(value: Record<string, unknown>): Record<string, unknown> {
  return structuredClone(value);
}
