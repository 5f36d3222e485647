import { decodeText, isObject } from '#manifest';
import type { RawReply } from '../../shared/hosts/fetch-document.js';

/** Any host may have written these, so no field is trusted to have its usual type. */
export type Fields = Record<string, unknown>;

export interface Answer extends RawReply {
  /** Empty unless the body is a JSON object. */
  json: Fields;
  /** The code of a refusal, if Frontdesk wrote it. */
  code?: string;
}

export function toAnswer(reply: RawReply): Answer {
  const json = parse(reply.body);
  // Other applications send problem documents too, but hardly with all of these.
  const isOurs = reply.status >= 400 && [json.code, json.detail, json.title, json.request_id].every(textOf);
  return { ...reply, json, code: isOurs ? textOf(json.code) : undefined };
}

export function fieldsOf(value: unknown): Fields {
  return isObject(value) ? value : {};
}

export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

/** Describes a reply, to follow the words "It answered". */
export function describeAnswer({ status, headers, code, json, url }: Answer): string {
  if (code) return `${status} ${code} (${textOf(json.detail)!.replace(/\.$/, '')})`;
  const next = headers.has('location') && URL.parse(headers.get('location')!, url);
  // A login page's query is long, and may hold a session's state.
  if (next) return `${status}, a redirect to ${next.protocol}//${next.host}${next.pathname}`;
  return `${status} (${headers.get('content-type')?.split(';')[0] ?? 'no content type'})`;
}

export function isOutage({ status }: Pick<Answer, 'status'>): boolean {
  return status >= 502 && status <= 504;
}

/** Only a registry gives a document a revision. */
export function isStaticSite({ status, json }: Answer): boolean {
  return status === 200 && json.org_id !== undefined && json.revision === undefined && json.origin === undefined;
}

function parse(body: Buffer): Fields {
  try {
    return fieldsOf(JSON.parse(decodeText(body)));
  } catch {
    return {};
  }
}
