import { z } from 'zod';
import { trustRule } from '#client/schemas';
import { isOrgId, normalizeHost, ORG_ID_RULE } from '#manifest';

const host = z.string().transform((text, context) => {
  const name = normalizeHost(text);
  if (!name) context.addIssue({ code: 'custom', message: 'must be a host name, such as api.example.com' });
  return name ?? text;
});

const namespace = z
  .string()
  .regex(/^[a-z\d]([a-z\d-]{0,61}[a-z\d])?$/, 'must be the name of a namespace: up to 63 of a-z, 0-9 and -');

/** A list whose lines are all commented out reads as null. */
function listOf<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> {
  return z.preprocess((value) => value ?? [], z.array(item)).default([]);
}

const declaredDomain = z.strictObject({
  org_id: z.string().refine(isOrgId, `must have ${ORG_ID_RULE}`).describe('The domain'),
  hosts: listOf(host).describe('The hosts granted to it'),
  require_certificate: z
    .boolean()
    .optional()
    .describe('Whether callers need both a certificate and a token; unchanged if absent'),
  require_approval: z
    .boolean()
    .optional()
    .describe('Whether a second person must approve each revision; unchanged if absent'),
  trusted_publishers: listOf(trustRule).describe(
    'The CI jobs and pods that may publish it, as rules for `POST /v1/domains/{org_id}/publishers`',
  ),
  namespaces: listOf(namespace).describe('The namespaces whose ConfigMaps publish it'),
});
export type DeclaredDomain = z.output<typeof declaredDomain>;

export const domainsSchema = z.array(declaredDomain).superRefine(checkRepeats);

export const configMapsSchema = z.strictObject({
  label_selector: z
    .string()
    .trim()
    // An empty selector would match every ConfigMap.
    .regex(/^[\w!][\w./=!(), -]*$/, 'must be a label selector, such as frontdesk.dev/library=true')
    .default('frontdesk.dev/library=true')
    .describe('Which ConfigMaps hold a manifest'),
});
export type ConfigMapsConfig = z.output<typeof configMapsSchema>;

function checkRepeats(domains: DeclaredDomain[], context: z.RefinementCtx): void {
  const firstUses = new Map<string, number>();
  const claim = (value: string, index: number, key: string, ...position: number[]): void => {
    const first = firstUses.get(`${key} ${value}`) ?? index;
    firstUses.set(`${key} ${value}`, first);
    if (first === index) return;
    const message = `is also in domains.${first}, and can belong to only one domain`;
    context.addIssue({ code: 'custom', path: [index, key, ...position], message });
  };
  for (const [index, domain] of domains.entries()) {
    claim(domain.org_id, index, 'org_id');
    for (const key of ['hosts', 'namespaces'] as const)
      for (const [position, value] of domain[key].entries()) claim(value, index, key, position);
  }
}
