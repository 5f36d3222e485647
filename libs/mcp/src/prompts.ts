import {
  type GetPromptResult,
  type ListPromptsResult,
  type Prompt,
  ProtocolError,
  ProtocolErrorCode,
} from '@modelcontextprotocol/server';
import { PIECE_LENGTH } from '#client/schemas';
import type { Capability } from '#manifest';
import { DATA_NOTICE, markAsData, sourceOf, toSafeJson } from './data-marking.js';
import { type Directory, capabilitiesIn, unlessAbsent } from './directory.js';
import { invalidCursor } from './resources.js';
import { clip } from './size.js';

/** A prompt's MCP name is its id without this prefix: `ORG/NAME`, or `ORG/SERVER/NAME`. */
const PREFIX = 'prompt:';
const PAGE = 100;
const PLACEHOLDER = '$ARGUMENTS';
/** The one argument of a prompt that a manifest declares. A server's prompt has arguments of its own. */
const FREE_TEXT = { name: 'arguments', description: `What the prompt is to work on: its ${PLACEHOLDER}` };

export async function listPrompts(directory: Directory, cursor: string | undefined): Promise<ListPromptsResult> {
  if (cursor !== undefined && !/^\d{1,7}$/.test(cursor)) throw invalidCursor();
  const { results, next_cursor } = await directory.search({ q: 'kind:prompt', limit: PAGE, cursor });
  // Search results leave out the arguments, and only the prompts of a server have any.
  const orgIds = new Set(results.filter(({ server }) => server !== undefined).map(({ org_id }) => org_id));
  const domains = await Promise.all([...orgIds].map((orgId) => unlessAbsent(directory.getDomain(orgId))));
  const offers = new Map(
    domains.flatMap((domain) => (domain ? capabilitiesIn(domain) : [])).map((offer) => [offer.id, offer]),
  );
  return { prompts: results.map((found) => toPrompt(offers.get(found.id) ?? found)), nextCursor: next_cursor };
}

/** A hosted prompt is not marked as data, since the user chose it as their own message. */
export async function getPrompt(
  directory: Directory,
  name: string,
  given: Record<string, string> = {},
): Promise<GetPromptResult> {
  const prompt = await findPrompt(directory, name);
  const text = prompt.hosted
    ? await hostedText(directory, prompt, given[FREE_TEXT.name])
    : describeUnhosted(prompt, given);
  return { description: toPrompt(prompt).description, messages: [{ role: 'user', content: { type: 'text', text } }] };
}

async function hostedText(directory: Directory, { id }: Capability, given = ''): Promise<string> {
  const { text = '', next_cursor } = await directory.readContent({ id, max_length: PIECE_LENGTH.max });
  const parts = text.trim().split(PLACEHOLDER);
  if (next_cursor || text.length + (parts.length - 1) * given.length > PIECE_LENGTH.max) {
    const message = `With its arguments the prompt has over ${PIECE_LENGTH.max} characters. read_content gives it in pieces.`;
    throw new ProtocolError(ProtocolErrorCode.InvalidParams, message);
  }
  return parts.length === 1 && given ? `${parts[0]}\n\nARGUMENTS: ${given}` : parts.join(given);
}

/** Says what is known of a prompt whose text the registry does not hold, and where that text is. */
function describeUnhosted(prompt: Capability, given: Record<string, string>): string {
  const missing = prompt.arguments?.filter((argument) => argument.required && !Object.hasOwn(given, argument.name));
  if (missing?.length) {
    const names = markAsData(
      sourceOf(prompt),
      missing.map((argument) => argument.name),
    );
    throw new ProtocolError(ProtocolErrorCode.InvalidParams, `The prompt needs these arguments: ${names}`);
  }
  return [
    `I want to use the prompt described below. ${whereToGet(prompt)}`,
    DATA_NOTICE,
    markAsData(sourceOf(prompt), prompt),
    ...(Object.keys(given).length > 0 ? [`My arguments for it: ${toSafeJson(given)}`] : []),
  ].join('\n');
}

async function findPrompt(directory: Directory, name: string): Promise<Capability> {
  const prompt = await unlessAbsent(directory.getCapability(PREFIX + name));
  if (!prompt)
    throw new ProtocolError(ProtocolErrorCode.InvalidParams, `No prompt that you can see is named "${name}".`);
  return prompt;
}

function toPrompt(prompt: Capability): Prompt {
  const marked = (text: string): string => markAsData(sourceOf(prompt), clip(text, 500));
  const own = prompt.arguments?.map(({ name, description, required }) => ({
    name,
    description: description && marked(description),
    required,
  }));
  return {
    name: prompt.id.slice(PREFIX.length),
    description: marked(prompt.description ?? prompt.name),
    arguments: prompt.server === undefined ? [FREE_TEXT] : own,
  };
}

function whereToGet({ endpoint, source_url }: Capability): string {
  if (endpoint)
    return 'To get its text, send prompts/get with its `name` to the MCP server at `endpoint`, authenticating as `auth_required` says.';
  if (source_url) return 'Its text is at `source_url`.';
  return "Its team published only this description; get_domain gives the team's contact.";
}
