import { z } from 'zod';
import { type ClaimPaths, type IssuerEntry, issuerEntrySchema } from './issuer-entry.js';
import { type Preset, presetOf } from './issuer-presets.js';

const DEFAULT_CLAIMS: ClaimPaths = {
  subject: [['sub']],
  client_id: [['client_id'], ['azp'], ['cid'], ['appid']],
  scopes: [['scope'], ['scp']],
  groups: [['groups']],
  roles: [['roles']],
};

/** An entry, completed by its preset and the defaults. */
export interface IssuerConfig extends IssuerEntry, Pick<Preset, 'needsClientId' | 'voidingScope'> {
  claims: ClaimPaths;
  discoveryBase: string;
}

export function issuersSchema(file: z.ZodType<string, string>): z.ZodType<IssuerConfig[]> {
  return z.array(issuerEntrySchema(file).transform(checked)).superRefine((issuers, context) => {
    for (const [index, { issuer }] of issuers.entries()) {
      if (issuers.findIndex((other) => other.issuer === issuer) < index)
        context.addIssue({ code: 'custom', path: [index, 'issuer'], message: 'is listed twice' });
    }
  });
}

export function completeIssuer(entry: IssuerEntry): IssuerConfig {
  const { claims, requiredClaims, needsClientId, voidingScope, discoveryBase, loginParameters } = presetOf(entry);
  return {
    ...entry,
    claims: { ...DEFAULT_CLAIMS, ...claims, ...entry.claims },
    required_claims: { ...requiredClaims, ...entry.required_claims },
    login: entry.login && { ...entry.login, parameters: { ...loginParameters, ...entry.login.parameters } },
    discoveryBase: discoveryBase ?? entry.issuer,
    needsClientId,
    voidingScope,
  };
}

function checked(entry: IssuerEntry, context: z.RefinementCtx): IssuerConfig {
  const refuse = (key: keyof IssuerEntry, message: string): void =>
    context.addIssue({ code: 'custom', path: [key], message });
  const { fault } = presetOf(entry);
  if (fault) refuse('issuer', fault);
  if (!entry.audiences && !entry.client_ids && !entry.workloads_only)
    refuse('audiences', 'is needed, or client_ids if the tokens have no audience');
  if (entry.workloads_only && (entry.login || Object.keys(entry.roles).length > 0))
    refuse('workloads_only', 'cannot go with login or roles');
  return completeIssuer(entry);
}
