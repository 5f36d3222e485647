import { z } from 'zod';

export function proxiesSchema(_file: z.ZodType<string, string>): z.ZodNever {
  return z.never();
}
