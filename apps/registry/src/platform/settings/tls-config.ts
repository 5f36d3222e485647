import { z } from 'zod';

export interface TlsConfig {
  cert_file: string;
  key_file: string;
  /** Without it, clients are not asked for a certificate. */
  client_ca_file?: string;
  client_auth?: 'optional' | 'required';
}

export function tlsSchema(file: z.ZodType<string, string>): z.ZodType<TlsConfig> {
  return z
    .strictObject({
      cert_file: file.describe("The server's certificate, then its intermediates"),
      key_file: file.describe('Its key, with no passphrase'),
      client_ca_file: file.optional().describe('Root CAs. Without it, no client is asked for a certificate'),
      client_auth: z
        .enum(['optional', 'required'])
        .optional()
        .describe('Whether clients need a certificate, which by default they do not'),
    })
    .refine((tls) => tls.client_auth === undefined || tls.client_ca_file !== undefined, {
      path: ['client_auth'],
      error: 'needs client_ca_file, to check certificates against',
    });
}
