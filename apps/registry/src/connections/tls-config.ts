import { z } from 'zod';

export function tlsSchema(_file: z.ZodType<string, string>): z.ZodNever {
  return z.never();
}
