import { z } from 'zod';

export const documentList = z.object({
  documents: z.array(
    z.object({
      path: z.string().describe("Under the domain's root, such as `/llms.txt`"),
      url: z.string(),
      media_type: z.string(),
      public: z.boolean().describe('Whether a caller with no credential gets one too, which may hold less'),
    }),
  ),
});
export type DocumentList = z.output<typeof documentList>;
