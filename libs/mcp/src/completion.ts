import {
  type CompleteRequest,
  type CompleteResult,
  ProtocolError,
  ProtocolErrorCode,
} from '@modelcontextprotocol/server';
import { type Directory, capabilitiesIn } from './directory.js';
import { CAPABILITY_TEMPLATE, DOMAIN_TEMPLATE } from './resources.js';

/** The protocol allows no more. */
const MAX_VALUES = 100;

type Suggestions = Pick<CompleteResult['completion'], 'values' | 'hasMore'>;

export async function complete(directory: Directory, params: CompleteRequest['params']): Promise<CompleteResult> {
  const { values, hasMore = values.length > MAX_VALUES } = await suggest(directory, params);
  return { completion: { values: values.slice(0, MAX_VALUES), hasMore } };
}

async function suggest(directory: Directory, { ref, argument }: CompleteRequest['params']): Promise<Suggestions> {
  // Only the team's own server knows the values of its prompt's arguments.
  if (ref.type === 'ref/prompt') return { values: [] };
  if (ref.uri === DOMAIN_TEMPLATE.uriTemplate)
    return { values: argument.name === 'org_id' ? await orgIds(directory, argument.value) : [] };
  if (ref.uri === CAPABILITY_TEMPLATE.uriTemplate)
    return argument.name === 'id' ? ids(directory, argument.value) : { values: [] };
  throw new ProtocolError(ProtocolErrorCode.InvalidParams, `There is no resource template "${ref.uri}".`);
}

async function orgIds(directory: Directory, prefix: string): Promise<string[]> {
  const found: string[] = [];
  let cursor: string | undefined;
  do {
    const page = await directory.listDomains({ cursor, limit: 1000 });
    found.push(...page.domains.map(({ org_id }) => org_id).filter((orgId) => orgId.startsWith(prefix)));
    cursor = page.next_cursor;
  } while (cursor !== undefined && found.length <= MAX_VALUES);
  return found;
}

/** The start of an id is continued part by part. Other text is taken for the start of a name. */
async function ids(directory: Directory, typed: string): Promise<Suggestions> {
  const [, kind, orgId = '', slash] = /^([\w-]+):([^/]*)(\/)?/.exec(typed) ?? [];
  if (kind === undefined) {
    const words = typed
      .slice(0, 200)
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu);
    const { results, next_cursor } = await directory.search({
      q: words ? `${words.join(' ')}*` : '',
      limit: MAX_VALUES,
    });
    return { values: results.map(({ id }) => id), hasMore: next_cursor !== undefined };
  }
  const known = await orgIds(directory, orgId);
  if (!slash) return { values: known.map((found) => (kind === 'domain' ? `domain:${found}` : `${kind}:${found}/`)) };
  // Asking for a domain that the caller cannot see would be refused, and typing should not start a sign-in.
  if (!known.includes(orgId)) return { values: [] };
  const offered = capabilitiesIn(await directory.getDomain(orgId)).map(({ id }) => id);
  return { values: offered.filter((id) => id.startsWith(typed)) };
}
