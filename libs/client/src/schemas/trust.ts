import { z } from 'zod';
import { label, timestamp } from './common.js';

const issuer = z
  .url({ protocol: /^https?$/, abort: true })
  .max(500)
  .regex(/^(https:\/\/|http:\/\/(localhost|127(\.\d+){3}|\[::1\])([:/]|$))[!-~]*$/, 'must be https, except on loopback')
  .describe("Exactly as in the tokens' `iss`");

const NOT_A_NAME = 'must be the numeric id, not the name';
const numericId = z
  .union([z.int().min(1).transform(String), z.string().regex(/^[1-9]\d{0,19}$/, NOT_A_NAME)], NOT_A_NAME)
  .pipe(z.string());

const ref = label
  .regex(/^refs\/(heads|tags)\/[^*]*\*?$/, 'must be a full ref, such as refs/heads/main or refs/tags/v*')
  .describe('The branch or tag that may publish. A final `*` matches the rest.');

const github = z.strictObject({
  provider: z.literal('github'),
  issuer: issuer.default('https://token.actions.githubusercontent.com'),
  repository: label.describe('For people to read. Only the ids are compared, since a name can change hands.'),
  repository_id: numericId,
  owner_id: numericId.optional().describe('Ends the trust if the repository is transferred'),
  ref,
  environment: label.optional(),
});

const gitlab = z.strictObject({
  provider: z.literal('gitlab'),
  issuer: issuer.default('https://gitlab.com'),
  project: label.describe('For people to read. Only the ids are compared.'),
  project_id: numericId,
  namespace_id: numericId.optional().describe('Ends the trust if the project is transferred'),
  ref,
  environment: label.optional(),
});

const kubernetes = z.strictObject({
  provider: z.literal('kubernetes'),
  issuer,
  namespace: label,
  service_account: label,
  uid: label.describe("The service account's uid, which one created again under the same name does not inherit"),
});

export const trustRule = z.discriminatedUnion('provider', [github, gitlab, kubernetes]);
export type NewTrustRule = z.input<typeof trustRule>;
export type TrustRule = z.output<typeof trustRule>;

export const trustedPublisher = z.object({
  id: z.string(),
  rule: trustRule,
  created_by: z.string(),
  created_at: timestamp,
});
export type TrustedPublisher = z.output<typeof trustedPublisher>;

export const trustedPublisherList = z.object({ publishers: z.array(trustedPublisher) });
export type TrustedPublisherList = z.output<typeof trustedPublisherList>;
