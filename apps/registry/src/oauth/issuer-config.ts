import { z } from 'zod';

export function issuersSchema(_file: z.ZodType<string, string>): z.ZodType<{ issuer: string; audiences: string[] }[]> {
  return z.array(z.strictObject({ issuer: z.url(), audiences: z.array(z.string()) }));
}
