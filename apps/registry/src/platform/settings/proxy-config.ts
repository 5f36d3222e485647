import { z } from 'zod';

export const FORMAT_NAMES = ['envoy', 'nginx', 'traefik', 'alb', 'alb-passthrough', 'rfc9440'] as const;

export type FormatName = (typeof FORMAT_NAMES)[number];

export interface ForwardingConfig {
  format: FormatName;
  header?: string;
  verify_header?: string;
  ca_file?: string;
  /** The names of the proxies that stand before the one that connects to us. */
  gateways?: string[];
}

export interface ProxiesConfig {
  addresses: string[];
  host_header: string;
  address_header: string;
  certificate?: ForwardingConfig;
}

const headerName = z
  .string()
  .regex(/^[\w-]+$/, 'must be a header name')
  .toLowerCase();

const range = z
  .union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()], 'must be an IP address or a CIDR range')
  .refine((cidr) => !cidr.endsWith('/0'), 'must not hold every address, or anyone could pass for a proxy');

export function proxiesSchema(file: z.ZodType<string, string>): z.ZodType<ProxiesConfig> {
  const certificate = z
    .strictObject({
      format: z.enum(FORMAT_NAMES).describe('How the proxy writes it'),
      header: headerName.optional().describe("Its header, if not the format's usual one"),
      verify_header: headerName
        .optional()
        .describe('For nginx, the header of its verdict; by default `ssl-client-verify`'),
      ca_file: file.optional().describe('CAs with which to verify the chain here too'),
      gateways: z
        .array(z.string().regex(/^[^*]+$/, 'must be a whole name, with no *'))
        .optional()
        .describe('For Envoy, the names of proxies further out'),
    })
    .refine(({ format, ca_file }) => format !== 'alb-passthrough' || ca_file !== undefined, {
      path: ['ca_file'],
      error: 'is needed, because in passthrough mode the load balancer verifies nothing',
    })
    .refine(({ format, verify_header }) => format === 'nginx' || verify_header === undefined, {
      path: ['verify_header'],
      error: 'is only for the nginx format',
    })
    .refine(({ format, gateways }) => format === 'envoy' || gateways === undefined, {
      path: ['gateways'],
      error: 'is only for the envoy format',
    });
  return z.strictObject({
    addresses: z.array(range).min(1).describe("The proxies' addresses or CIDR ranges"),
    host_header: headerName
      .default('x-forwarded-host')
      .describe('Its last value chooses the domain. Set `host` if the proxy keeps `Host`'),
    address_header: headerName
      .default('x-forwarded-for')
      .describe("Its last address that is not a proxy's is the caller's"),
    certificate: certificate.optional().describe('Accepts a forwarded client certificate'),
  });
}
