import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isMap, isScalar, LineCounter, type Pair, parseDocument } from 'yaml';
import { decodeText, type Fault, isUrl } from '#manifest';
import { configFolder } from '../../shared/config-folder.js';
import { CliError } from '../../shared/failure.js';
import { readInput } from '../../shared/files.js';
import { type Io, setting } from '../../shared/io.js';
import { lineAround, pastedTextFix } from '../../shared/pasted-text.js';
import { isEncrypted, type ServerCredentials, serverCredentials } from './credentials-schema.js';

export interface CredentialsFile {
  /** Undefined without a home folder. */
  path?: string;
  byOrigin: Map<string, ServerCredentials>;
}

type Report = (offset: number, message: string) => void;

const MAX_BYTES = 2 ** 20;
const ORIGIN = /^https?:\/\/[^/\\?#@*\s]+\/?$/i;

export async function readCredentialsFile(io: Io): Promise<CredentialsFile> {
  const named = setting(io.env, 'FRONTDESK_CREDENTIALS_FILE');
  const folder = configFolder(io);
  const path = named ? resolve(io.cwd, named) : folder && join(folder, 'credentials.yaml');
  if (!path || (!named && !existsSync(path))) return { path, byOrigin: new Map() };
  const bytes = await readInput(io, path, MAX_BYTES).catch((error: Error) => {
    throw new CliError('credentials_invalid', error.message);
  });
  if (bytes.length > MAX_BYTES) throw new CliError('credentials_invalid', `${path} is larger than 1 MiB.`);

  const text = decodeText(bytes).replaceAll(/\r\n?/g, '\n');
  const lineCounter = new LineCounter();
  const faults: Fault[] = [];
  const report: Report = (offset, message) => {
    const { line, col: column } = lineCounter.linePos(offset);
    // A mistyped key is noticed only at the entry that holds it.
    const fix = pastedTextFix(lineAround(text, offset)) ?? pastedTextFix(text) ?? 'Correct it.';
    faults.push({ severity: 'error', code: 'invalid_value', file: path, line, column, message, fix });
  };
  const byOrigin = parse(text, lineCounter, report);
  const [first] = faults;
  if (!first) return { path, byOrigin };
  throw new CliError('credentials_invalid', `${path} cannot be used. Line ${first.line}: ${first.message}`, { faults });
}

function parse(text: string, lineCounter: LineCounter, report: Report): Map<string, ServerCredentials> {
  const byOrigin = new Map<string, ServerCredentials>();
  // Every value is text, so that an id such as 007 stays as it was written.
  const document = parseDocument(text, { schema: 'failsafe', merge: true, lineCounter, logLevel: 'silent' });
  const { contents, errors } = document;
  if (errors[0]) {
    // The parser's own message may quote the file.
    report(errors[0].pos[0], `This is not valid YAML (${errors[0].code.toLowerCase().replaceAll('_', ' ')}).`);
    return byOrigin;
  }
  if (!isMap(contents)) {
    if (contents && String(contents) !== '') report(contents.range[0], 'The file must be a map of origins.');
    return byOrigin;
  }

  for (const pair of contents.items) {
    const here = offsetOf(pair, []);
    const written = String(pair.key).trim();
    if (!ORIGIN.test(written) || !isUrl(written)) {
      report(here, 'Each key must be an origin with no path or wildcard, such as https://mcp.example.com.');
      continue;
    }
    const url = new URL(written);
    let value: unknown;
    try {
      value = pair.value?.toJS(document);
    } catch {
      report(here, 'An alias in this entry cannot be resolved.');
    }
    const { data, error } = serverCredentials.safeParse(value || {});
    for (const issue of error?.issues ?? []) {
      const path = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]!] : issue.path;
      report(offsetOf(pair, path), `${issue.path.join('.') || 'This entry'} ${issue.message}.`);
    }
    if (!data) continue;
    if (byOrigin.has(url.origin)) report(here, `${url.origin} has an entry already.`);
    if (!isEncrypted(url) && Object.keys(data).length > 0) report(here, `Credentials for ${url.origin} need https://.`);
    else if (url.protocol === 'http:' && data.certificate && !data.oauth) report(here, 'A certificate needs https://.');
    byOrigin.set(url.origin, data);
  }
  return byOrigin;
}

/** Where the deepest key of the path that the file has is written. */
function offsetOf({ key, value }: Pair, [next, ...rest]: PropertyKey[]): number {
  const inner = isMap(value) ? value.items.find((pair) => String(pair.key) === next) : undefined;
  return inner ? offsetOf(inner, rest) : isScalar(key) ? (key.range?.[0] ?? 0) : 0;
}
