import { z } from 'zod';
import type { Dialler } from '#outbound';
import { withTimeLimit } from '../../../platform/runtime/time-limit.js';
import type { EndpointSettings } from '../../../platform/settings/embeddings-settings.js';
import { type Embedder, QUERY_DEADLINE_MS, TextRefused } from './embedder.js';

/** The most that the strictest common server takes by default. */
const TEXTS_PER_REQUEST = 32;
const DOCUMENTS_DEADLINE_MS = 60_000;
const MAX_REPLY_BYTES = 16 * 1024 * 1024;
const MAX_DIMENSIONS = 8192;
const REFUSALS = new Set([400, 413, 422]);

const replySchema = z.object({
  data: z.array(z.object({ index: z.int().default(0), embedding: z.array(z.float32()).min(1).max(MAX_DIMENSIONS) })),
});

/** An OpenAI-compatible `/embeddings` route. Its errors quote no reply, which might repeat the key or a query. */
export class EndpointEmbedder implements Embedder {
  readonly identity: string;
  private dimensions?: number;

  constructor(
    private readonly choice: EndpointSettings,
    private readonly dialler: Dialler,
    private readonly stop: AbortSignal,
  ) {
    const { origin, pathname } = new URL(choice.url);
    this.identity = `${origin}${pathname} ${choice.model}`;
  }

  async embedQuery(text: string): Promise<Float32Array> {
    const [vector] = await this.ask([text], QUERY_DEADLINE_MS);
    return vector!;
  }

  async embedDocuments(texts: string[]): Promise<Float32Array[]> {
    const vectors: Float32Array[] = [];
    for (let start = 0; start < texts.length; start += TEXTS_PER_REQUEST) {
      vectors.push(...(await this.ask(texts.slice(start, start + TEXTS_PER_REQUEST), DOCUMENTS_DEADLINE_MS)));
    }
    return vectors;
  }

  private ask(input: string[], deadlineMs: number): Promise<Float32Array[]> {
    return withTimeLimit(deadlineMs, this.stop, async (signal) => {
      try {
        return this.vectorsIn(await this.post(input, signal), input.length);
      } catch (error) {
        throw signal.aborted ? new Error(`The endpoint did not answer within ${deadlineMs} ms`) : error;
      }
    });
  }

  private async post(input: string[], signal: AbortSignal): Promise<unknown> {
    const { url, model, apiKey } = this.choice;
    const headers = { 'content-type': 'application/json', ...(apiKey && { authorization: `Bearer ${apiKey}` }) };
    const body = JSON.stringify({ model, input });
    const reply = await this.dialler.admin.send(url, {
      method: 'POST',
      headers,
      body,
      signal,
      maxBytes: MAX_REPLY_BYTES,
    });
    if (reply.status !== 200) {
      reply.destroy();
      throw new (REFUSALS.has(reply.status) ? TextRefused : Error)(`The endpoint answered with HTTP ${reply.status}`);
    }
    const text = String(await reply.bytes());
    try {
      return JSON.parse(text);
    } catch {
      throw new Error("The endpoint's reply is not JSON");
    }
  }

  private vectorsIn(reply: unknown, count: number): Float32Array[] {
    const items = replySchema.safeParse(reply).data?.data;
    if (items?.length !== count) throw new Error("The endpoint's reply does not hold one embedding for each text");
    const vectors = items.toSorted((a, b) => a.index - b.index).map(({ embedding }) => Float32Array.from(embedding));
    const dimensions = this.dimensions ?? vectors[0]!.length;
    if (vectors.some(({ length }) => length !== dimensions)) {
      throw new Error(
        `The endpoint's embeddings no longer have ${dimensions} dimensions. Restart if its model changed`,
      );
    }
    this.dimensions = dimensions;
    return vectors;
  }
}
