import { isObject } from '#manifest';
import type { BodyDetail, OperationDetail, ParameterDetail } from './detail.js';
import { formKind, isJsonType, isSettableHeader } from './inputs.js';
import { escaped, joined, pairsOf, textOf } from './styles.js';
import type { Fields } from './values.js';

export type Callable = Pick<OperationDetail, 'path' | 'parameters' | 'request_body' | 'responses'>;

export interface FormPart {
  name: string;
  text: string;
  type?: string;
  file?: boolean;
}

/** A request with no server and no credentials. The path, the query and the cookies are escaped. */
export interface ApiRequest {
  path: string;
  query: string[];
  cookies: string[];
  /** By lower-case name. A multipart body has no `content-type` yet. */
  headers: Map<string, string>;
  body?: string | FormPart[];
}

/** The arguments do not fit the operation. */
export class ArgumentError extends Error {}

/** Puts each argument where the spec says. Their values are left for the server to judge. */
export function buildRequest(operation: Callable, args: Fields): ApiRequest {
  const rest = new Map(Object.entries(args));
  const [template = '', fixed] = operation.path.split('#')[0]!.split(/\?(.*)/s);
  const request: ApiRequest = { path: '', query: [], cookies: [], headers: new Map() };
  const inPath = new Map<string, string>();
  for (const parameter of operation.parameters) {
    const { name, argument, in: place } = parameter;
    const value = rest.get(argument);
    rest.delete(argument);
    if (value == null) {
      // A header or a cookie may come from the caller's credentials.
      if (parameter.required && (place === 'path' || place === 'query'))
        throw new ArgumentError(`${argument} is needed.`);
    } else if (place === 'path') inPath.set(name, segmentOf(parameter, value));
    else if (place === 'header') request.headers.set(name.toLowerCase(), headerOf(parameter, value));
    else
      for (const pair of pairsOf(name, value, parameter)) request[place === 'query' ? 'query' : 'cookies'].push(pair);
  }
  request.path = `/${template
    .replace(/^\//, '')
    .split('/')
    .map((segment) => filled(segment, inPath))
    .join('/')}`;
  if (fixed) request.query.unshift(filled(fixed, inPath));

  const accepted = operation.responses.find(({ status, media_type }) => status.startsWith('2') && media_type);
  if (accepted) request.headers.set('accept', accepted.media_type!);
  const { request_body: body } = operation;
  const value = body && bodyValue(body, rest);
  const [unknown] = rest.keys();
  if (unknown !== undefined) {
    const known = [...operation.parameters.map(({ argument }) => argument), ...(body?.argument ? [body.argument] : [])];
    throw new ArgumentError(`There is no argument ${unknown}. It takes ${known.join(', ') || 'none'}.`);
  }
  if (body && value !== undefined) addBody(request, body, value);
  return request;
}

function segmentOf(parameter: ParameterDetail, value: unknown): string {
  const text = joined(parameter.name, value, parameter, escaped);
  // Escaping is not enough: a proxy may decode a slash, and then resolve the dots.
  if (text.split(/%2F|%5C/).some((part) => /^\.\.?(?:$|%3B)/.test(part)) || text === '') {
    throw new ArgumentError(`${parameter.argument} is part of the path, so it cannot be empty or hold "." or "..".`);
  }
  return text;
}

function filled(segment: string, values: Map<string, string>): string {
  return segment.replaceAll(/\{([^{}]+)\}|%(?![\da-f]{2})|[^\w.~!$&()*+,;=:@%-]/giu, (whole, name?: string) =>
    name === undefined ? escaped(whole) : (values.get(name) ?? escaped(whole)),
  );
}

function headerOf(parameter: ParameterDetail, value: unknown): string {
  const text = joined(parameter.name, value, parameter, String);
  if (isSettableHeader(parameter.name) && /^[\t -~]*$/.test(text)) return text;
  throw new ArgumentError(`${parameter.argument} is a header, so it must be one line of printable ASCII.`);
}

/** Takes the body's arguments out of `rest`. */
function bodyValue({ argument, required }: BodyDetail, rest: Map<string, unknown>): unknown {
  if (argument === undefined) {
    const value = rest.size > 0 || required ? Object.fromEntries(rest) : undefined;
    rest.clear();
    return value;
  }
  const value = rest.get(argument);
  rest.delete(argument);
  if (value === undefined && required && rest.size === 0) throw new ArgumentError(`${argument} is needed.`);
  return value;
}

function addBody(request: ApiRequest, { media_type, encoding = {}, argument }: BodyDetail, value: unknown): void {
  const kind = formKind(media_type);
  const isJson = isJsonType(media_type) || (media_type === '*/*' && typeof value !== 'string');
  const plainType = isJson ? 'application/json' : 'application/octet-stream';
  if (kind !== 'multipart') request.headers.set('content-type', media_type.includes('*') ? plainType : media_type);
  if (!kind) {
    if (!isJson && typeof value === 'object')
      throw new ArgumentError(`${argument} must be text of the type ${media_type}.`);
    request.body = isJson ? JSON.stringify(value) : String(value);
    return;
  }
  if (!isObject(value)) throw new ArgumentError(`${argument} is a form, so it must be an object.`);
  const fields = Object.entries(value).filter(([, each]) => each !== null);
  const encodings = new Map(Object.entries(encoding));
  if (kind === 'urlencoded') {
    request.body = fields.flatMap(([name, each]) => pairsOf(name, each, encodings.get(name) ?? {})).join('&');
    return;
  }
  request.body = fields.flatMap(([name, each]) => {
    const { content_type, file, style, explode = true } = encodings.get(name) ?? {};
    const items =
      !Array.isArray(each) || isJsonType(content_type ?? '')
        ? [each]
        : explode
          ? each
          : [joined(name, each, { style }, String)];
    return items.map((item) => {
      const type = content_type ?? (typeof item === 'object' ? 'application/json' : undefined);
      return { name, text: textOf(item), type, file };
    });
  });
}
