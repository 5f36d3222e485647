import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isNode, LineCounter, parseDocument } from 'yaml';
import { z } from 'zod';
import { decodeText } from '#manifest';
import { proxiesSchema } from '../connections/proxy-config.js';
import { tlsSchema } from '../connections/tls-config.js';
import { checkGrantIssuers, type Grant, grantsSchema } from '../identity/grants.js';
import { issuersSchema } from '../oauth/issuer-config.js';

/** The settings that are lists, from the file that `FRONTDESK_CONFIG` names. */
export interface Config {
  issuers: z.output<ReturnType<typeof issuersSchema>>;
  tls?: z.output<ReturnType<typeof tlsSchema>>;
  proxies?: z.output<ReturnType<typeof proxiesSchema>>;
  grants: Grant[];
}

export const NO_CONFIG: Config = { issuers: [], grants: [] };

/** Strict, because a misspelt key here can leave a door open. Paths count from the file's own folder. */
function configSchema(folder: string): z.ZodType<Config> {
  const file = z
    .string()
    .min(1)
    .transform((path) => resolve(folder, path));
  return z
    .strictObject({
      issuers: issuersSchema(file).default([]),
      tls: tlsSchema(file).optional(),
      proxies: proxiesSchema(file).optional(),
      grants: grantsSchema.default([]),
    })
    .superRefine(checkGrantIssuers);
}

/** Each fault names its place but never its value, since some values are secrets. */
export function readConfigFile(path: string): { config: Config; faults: string[] } {
  const failed = (faults: string[]): { config: Config; faults: string[] } => ({ config: NO_CONFIG, faults });
  let text: string;
  try {
    text = decodeText(readFileSync(path));
  } catch (error) {
    return failed([`FRONTDESK_CONFIG: cannot read ${path} (${(error as NodeJS.ErrnoException).code})`]);
  }

  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false });
  const place = (offset: number): string => {
    const { line, col } = lineCounter.linePos(offset);
    return `${path}:${line}:${col}`;
  };
  if (document.errors.length > 0)
    return failed(document.errors.map((error) => `${place(error.pos[0])}: ${error.message}`));

  const result = configSchema(dirname(path)).safeParse(withoutEmptySections(document.toJS()));
  if (result.success) return { config: result.data, faults: [] };
  return failed(
    result.error.issues.map(({ path: keys, message }) => {
      // A missing key has no place of its own, so the nearest one above it stands in.
      const node = keys.map((_, cut) => document.getIn(keys.slice(0, keys.length - cut), true)).find(isNode);
      return `${place(node?.range?.[0] ?? 0)}: ${[keys.join('.'), message].filter(Boolean).join(': ')}`;
    }),
  );
}

/** A section whose lines are all commented out reads as null. */
function withoutEmptySections(value: unknown): unknown {
  if (typeof value !== 'object' || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value ?? {}).filter(([, section]) => section !== null));
}
