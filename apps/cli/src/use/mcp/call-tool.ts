import type { CallToolResult, McpServer } from '@modelcontextprotocol/server';
import { z } from 'zod';
import type { OperationDetail } from '#client';
import { DATA_NOTICE, markAsData, prepared } from '#mcp';
import { UsageError } from '../../shared/failure.js';
import { type LookupClient, type Callable, callableIds, lookUpCallable } from '../../shared/lookup.js';
import { binaryText, bodyOf, isSuccess, statusText } from '../call/answer-text.js';
import { baseUrlOf } from '../call/base-url.js';
import type { ToolCaller } from '../call/caller.js';
import { resultText } from '../call/result-text.js';
import { ServerFailure } from '../call/server-failure.js';

/** A reply may have 8 MiB, which no model could read. */
const MAX_CHARACTERS = 50_000;
const MEDIA_TYPE = /^(?:image|audio)\/[\w.+-]{1,40}$/;

const input = z.object({
  id: z
    .string()
    .max(4000)
    .describe('The id of a tool or an API operation from search, such as tool:networking-core/terraform/plan'),
  arguments: z.record(z.string(), z.unknown()).default({}).describe('As its input_schema says'),
  server: z.string().max(4000).optional().describe('For an operation: a base URL other than the first of its servers'),
});

const output = z.object({
  notice: z.string(),
  source: z.string().describe('The team and the server that answered'),
  is_error: z.boolean().describe('Whether the tool reported a failure'),
  status: z.int().optional().describe("An operation's HTTP status"),
  text: z.string(),
  structured: z.unknown().optional().describe("The tool's structured result, if it has one"),
  truncated: z.boolean().optional().describe(`The result had more than ${MAX_CHARACTERS} characters`),
});

const CALL_TOOL = {
  title: "Call a team's tool",
  description:
    "Run a tool or an API operation that search found, at its team's own server, with the user's credentials. " +
    'It can do whatever they do, so first read a tool with get_capability, or an operation with read_content.',
  inputSchema: prepared(input),
  outputSchema: prepared(output),
  // This tool can run any other, so its hints must be the most cautious ones.
  annotations: { readOnlyHint: false, destructiveHint: true, idempotentHint: false, openWorldHint: true },
};

export function addCallTool(mcp: McpServer, registry: LookupClient, caller: ToolCaller): void {
  mcp.registerTool('call_tool', CALL_TOOL, async ({ id, arguments: args, server }, { mcpReq: { signal } }) => {
    const found = await lookUpCallable(registry, callableIds(id));
    try {
      if (!('operation' in found)) {
        if (server !== undefined) throw new UsageError('server is for operations. A tool has its own endpoint.');
        return marked(found, await caller.callTool(found, found.name, args, signal));
      }
      const { operation } = found;
      const endpoint = await allowedBaseUrl(operation, server, caller);
      const answer = await caller.callOperation({ operation, endpoint, args, signal });
      const { text = binaryText(answer), json } = bodyOf(answer);
      const content = [{ type: 'text' as const, text }];
      const result = marked(found, { content, structuredContent: json, isError: !isSuccess(answer) }, answer.status);
      const advice = answer.refusal ? failed(found, answer.refusal).content : [];
      return { ...result, content: [{ type: 'text', text: statusText(answer) }, ...result.content, ...advice] };
    } catch (error) {
      return failed(found, error);
    }
  });
}

/** A model may have been talked into an address, so it can choose only among those that the team or the user named. */
async function allowedBaseUrl(
  operation: OperationDetail,
  chosen: string | undefined,
  caller: ToolCaller,
): Promise<string> {
  const endpoint = baseUrlOf(operation, chosen);
  const { origin } = new URL(endpoint);
  if (operation.servers.includes(endpoint) || (await caller.hasEntryFor(origin))) return endpoint;
  throw new UsageError(
    `This is none of its servers. To allow it, the user adds "${origin}: {}" to the credentials file.`,
  );
}

/** A failure as a tool's result, which a model can read and pass on to the user. */
export function failed(server: Callable, error: unknown): CallToolResult {
  const quotes = error instanceof ServerFailure && error.serverText;
  const text = quotes ? `${error.ownText} ${markAsData(sourceOf(server), error.serverText)}` : (error as Error).message;
  return { content: [{ type: 'text', text }], isError: true };
}

function marked(tool: Callable, result: CallToolResult, status?: number): CallToolResult {
  const { content = [], structuredContent, isError = false } = result;
  const source = sourceOf(tool);
  const whole = resultText(result);
  const text = whole.slice(0, MAX_CHARACTERS).toWellFormed();
  const structureFits = (JSON.stringify(structuredContent) ?? '').length <= MAX_CHARACTERS;
  const isCut = whole.length > MAX_CHARACTERS;
  const lines = [DATA_NOTICE, markAsData(source, text), ...(isCut ? ['The rest was cut. Ask the tool for less.'] : [])];
  const media = content.flatMap((block) =>
    (block.type === 'image' || block.type === 'audio') && MEDIA_TYPE.test(block.mimeType)
      ? [{ type: block.type, mimeType: block.mimeType, data: block.data }]
      : [],
  );
  const answer: z.output<typeof output> = {
    notice: DATA_NOTICE,
    source,
    is_error: isError,
    status,
    text,
    structured: structureFits ? structuredContent : undefined,
    truncated: isCut || !structureFits || undefined,
  };
  return { content: [{ type: 'text', text: lines.join('\n') }, ...media], structuredContent: answer, isError };
}

function sourceOf(found: Callable): string {
  return `${found.org_id}/${'operation' in found ? decodeURIComponent(found.id.split('/')[1]!) : found.server}`;
}
