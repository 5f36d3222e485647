import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument, visit } from 'yaml';
import { z } from 'zod';
import { decodeText } from '#manifest';
import { type ConfigMapsConfig, configMapsSchema, type DeclaredDomain, domainsSchema } from './gitops-config.js';
import { checkGrantIssuers, type Grant, grantsSchema } from './grants-config.js';
import { issuersSchema } from './issuer-config.js';
import { checkExchangeIssuers, type OutboundConfig, outboundSchema } from './outbound-config.js';
import { type PeersConfig, peersSchema } from './peer-settings.js';
import { proxiesSchema } from './proxy-config.js';
import { tlsSchema } from './tls-config.js';

/** The settings that are lists, from the file that `FRONTDESK_CONFIG` names. */
export interface Config {
  issuers: z.output<ReturnType<typeof issuersSchema>>;
  tls?: z.output<ReturnType<typeof tlsSchema>>;
  proxies?: z.output<ReturnType<typeof proxiesSchema>>;
  grants: Grant[];
  outbound?: OutboundConfig;
  /** Absent only when there is no file, which withdraws nothing. */
  domains?: DeclaredDomain[];
  configmaps?: ConfigMapsConfig;
  /** Likewise absent only when there is no file. */
  peers?: PeersConfig;
}

interface Fault {
  offset: number;
  message: string;
}

export const NO_CONFIG: Config = { issuers: [], grants: [] };

/** Strict, because a misspelt key here can leave a door open. Paths count from the file's own folder. */
export function configSchema(folder: string): z.ZodType<Config> {
  const file = z
    .string()
    .min(1)
    .transform((path) => resolve(folder, path));
  return z
    .strictObject({
      issuers: issuersSchema(file).default([]).describe('The issuers whose OAuth tokens are accepted'),
      tls: tlsSchema(file).optional().describe('Terminates TLS in the registry'),
      proxies: proxiesSchema(file).optional().describe('The proxies whose forwarding headers are believed'),
      grants: grantsSchema.default([]).describe('Scopes and groups for the callers that match'),
      peers: peersSchema(file).describe('Other catalogs to copy'),
      outbound: outboundSchema(file).optional().describe('Trust roots and credentials for connections to others'),
      domains: domainsSchema.default([]).describe('Domains to create and keep as declared'),
      configmaps: configMapsSchema.optional().describe('Turns on publishing from ConfigMaps'),
    })
    .superRefine(checkGrantIssuers)
    .superRefine(checkExchangeIssuers);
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
  const report = (faults: Fault[]): ReturnType<typeof failed> =>
    failed(faults.map(({ offset, message }) => `${place(offset)}: ${message}`));
  const unreadable = syntaxFaults(document);
  if (unreadable.length > 0) return report(unreadable);

  const result = configSchema(dirname(path)).safeParse(withoutEmptySections(document.toJS()));
  if (result.success) return { config: result.data, faults: [] };
  return report(
    result.error.issues.map((issue) => ({
      offset: offsetOf(issue, document),
      message: [issue.path.join('.'), issue.message].filter(Boolean).join(': '),
    })),
  );
}

/** What is valid but cannot have the effect that the operator expects. */
export function configWarnings({ tls, proxies, grants, peers, domains = [], configmaps }: Config): string[] {
  const warnings: string[] = [...(peers?.warnings ?? [])];
  if (grants.some(({ san }) => san !== undefined) && !seesCertificates({ tls, proxies }))
    warnings.push('grants: no san can match without tls.client_ca_file or proxies.certificate');
  const hasNamespaces = domains.some(({ namespaces }) => namespaces.length > 0);
  if (configmaps && !hasNamespaces) warnings.push('configmaps: no domain has namespaces, so nothing is watched');
  if (!configmaps && hasNamespaces) warnings.push('domains: namespaces have no effect without `configmaps: {}`');
  return warnings;
}

export function seesCertificates({ tls, proxies }: Pick<Config, 'tls' | 'proxies'>): boolean {
  return tls?.client_ca_file !== undefined || proxies?.certificate !== undefined;
}

function syntaxFaults(document: Document): Fault[] {
  const faults = document.errors.map(({ pos: [offset], message }) => ({ offset, message }));
  // YAML takes `san: *.example.com` for an alias.
  visit(document, {
    Alias(_, alias) {
      if (!alias.resolve(document))
        faults.push({ offset: alias.range?.[0] ?? 0, message: 'a value that starts with * needs quotes' });
    },
  });
  return faults;
}

function offsetOf(issue: z.core.$ZodIssue, document: Document): number {
  const keys = issue.path;
  // A missing key has no place of its own, so the nearest one above it stands in.
  const node = [
    ...keys.map((_, cut) => document.getIn(keys.slice(0, keys.length - cut), true)),
    document.contents,
  ].find(isNode);
  const unknownKey =
    issue.code === 'unrecognized_keys' && isMap(node)
      ? node.items
          .map(({ key }) => key)
          .filter(isScalar)
          .find(({ value }) => value === issue.keys[0])
      : undefined;
  return (unknownKey ?? node)?.range?.[0] ?? 0;
}

/** A section whose lines are all commented out reads as null. */
function withoutEmptySections(value: unknown): unknown {
  if (typeof value !== 'object' || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value ?? {}).filter(([, section]) => section !== null));
}
