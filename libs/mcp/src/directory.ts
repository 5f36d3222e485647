import type {
  CapabilityDetail,
  ContentDetail,
  ContentList,
  ContentRequest,
  ContentsRequest,
  DomainDetail,
  DomainList,
  SearchRequest,
  SearchResults,
} from '#client';
import { type Capability, capabilitiesOf } from '#manifest';

/**
 * The catalog as one caller sees it. `directoryFrom` makes one from a `FrontdeskClient`.
 * A refusal is an error with the API's `code`, and the message of any error is shown to the caller.
 */
export interface Directory {
  search(request: SearchRequest): Promise<SearchResults>;
  getCapability(id: string): Promise<CapabilityDetail>;
  getDomain(orgId: string): Promise<DomainDetail>;
  listDomains(page: { cursor?: string; limit?: number }): Promise<DomainList>;
  listContents(request: ContentsRequest): Promise<ContentList>;
  readContent(request: ContentRequest): Promise<ContentDetail>;
}

/** Servers, what each of them offers, and the other entries, in the manifest's order. */
export function capabilitiesIn(domain: DomainDetail): Capability[] {
  return capabilitiesOf({ ...domain, supported_protocols: [] }).filter(({ kind }) => kind !== 'domain');
}

const ABSENT = new Set<unknown>(['capability_not_found', 'domain_not_found', 'request_invalid']);

function codeOf(thrown: unknown): unknown {
  return thrown instanceof Error && 'code' in thrown ? thrown.code : undefined;
}

/** Undefined for what does not exist, is hidden, or could not be a name at all. */
export async function unlessAbsent<T>(lookup: Promise<T>): Promise<T | undefined> {
  try {
    return await lookup;
  } catch (thrown) {
    if (ABSENT.has(codeOf(thrown))) return undefined;
    throw thrown;
  }
}
