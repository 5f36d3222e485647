import { z } from 'zod';

export const loginOption = z.object({
  issuer: z.string(),
  client_id: z.string().describe('A public client, which has no secret'),
  scopes: z.array(z.string()),
  parameters: z.record(z.string(), z.string()).describe('Added to the authorization request'),
  redirect_port: z.int().optional().describe('For an issuer that allows only one loopback port'),
  web_client_id: z.string().optional().describe('The client for the web catalog, if not `client_id`'),
  web_origins: z.array(z.string()).optional().describe("What the web catalog may call, besides the issuer's origin"),
});
export type LoginOption = z.output<typeof loginOption>;

export const loginOptionList = z.object({ logins: z.array(loginOption) });
export type LoginOptionList = z.output<typeof loginOptionList>;

export const protectedResourceQuery = z.object({
  host: z.string().max(300).optional().describe("A team's host, to describe in place of the registry's own"),
});
export type ProtectedResourceQuery = z.output<typeof protectedResourceQuery>;

export const protectedResource = z.object({
  resource: z.string(),
  resource_name: z.string(),
  authorization_servers: z.array(z.string()).optional(),
  scopes_supported: z.array(z.string()).optional(),
  bearer_methods_supported: z.array(z.string()),
  tls_client_certificate_bound_access_tokens: z.boolean().optional(),
});
export type ProtectedResource = z.output<typeof protectedResource>;
