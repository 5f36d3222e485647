import type { AuthScheme, OperationDetail } from './detail.js';
import { formKind } from './inputs.js';
import { type ApiRequest, ArgumentError, buildRequest, type FormPart } from './request.js';
import { sampleArguments } from './samples.js';
import { escaped } from './styles.js';

type Described = Omit<OperationDetail, 'snippets'>;
/** The team's text and our variables are kept apart, so that each language can quote the one and expand the other. */
type Text = (string | { variable: string })[];

interface SnippetRequest {
  method: string;
  url: Text;
  headers: [string, Text][];
  body?: ApiRequest['body'];
  /** The body is a file's bytes. */
  isUpload: boolean;
  basic: boolean;
  certificate: boolean;
}

export function snippetsOf(operation: Described): OperationDetail['snippets'] {
  const sketch = snippetRequestOf(operation);
  return { curl: curlOf(sketch), fetch: fetchOf(sketch) };
}

function snippetRequestOf(operation: Described): SnippetRequest {
  const { method, servers, base_path = '', auth, request_body } = operation;
  const request = sampleRequest(operation);
  const query = request.query.map((pair): Text => [pair]);
  const cookies = request.cookies.map((pair): Text => [pair]);
  const headers = new Map([...request.headers].map(([name, value]): [string, Text] => [name, [value]]));
  const schemes = auth.find((each) => each.length > 0) ?? [];
  const isBasic = ({ scheme }: AuthScheme): boolean => scheme === 'basic';
  let keys = 0;
  for (const scheme of schemes) {
    const { type, in: place, parameter } = scheme;
    if (parameter !== undefined) {
      const key = { variable: ++keys === 1 ? 'API_KEY' : `API_KEY_${keys}` };
      if (place === 'header') headers.set(parameter.toLowerCase(), [key]);
      else (place === 'query' ? query : cookies).push([`${escaped(parameter)}=`, key]);
    } else if (type !== 'mutualTLS' && type !== 'apiKey' && !isBasic(scheme)) {
      const word = /^(?!bearer$)[a-z-]+$/.exec(scheme.scheme ?? '')?.[0] ?? 'Bearer';
      headers.set('authorization', [`${word} `, { variable: 'API_TOKEN' }]);
    }
  }
  if (cookies.length > 0)
    headers.set(
      'cookie',
      cookies.flatMap((pair, index) => [index > 0 ? '; ' : '', ...pair]),
    );
  const base: Text = servers[0] ? [servers[0]] : [{ variable: 'BASE_URL' }, base_path];
  return {
    method,
    url: [...base, request.path, ...query.flatMap((pair, index) => [index > 0 ? '&' : '?', ...pair])],
    headers: [...headers],
    body: method === 'HEAD' ? undefined : request.body,
    isUpload: typeof request.body === 'string' && request_body?.schema?.format === 'binary',
    basic: schemes.some(isBasic),
    certificate: schemes.some(({ type }) => type === 'mutualTLS'),
  };
}

/** Builds the request from the spec's examples, or from placeholders if those are invalid. */
function sampleRequest(operation: Described): ApiRequest {
  try {
    return buildRequest(operation, sampleArguments(operation));
  } catch (error) {
    if (!(error instanceof ArgumentError)) throw error;
    const { parameters, request_body: body } = operation;
    const args: [string, unknown][] = parameters
      .filter(({ required }) => required)
      .map(({ argument }) => [argument, 'string']);
    if (body?.argument) args.push([body.argument, formKind(body.media_type) ? {} : '']);
    return buildRequest(operation, Object.fromEntries(args));
  }
}

function curlOf({ method, url, headers, body, isUpload, basic, certificate }: SnippetRequest): string {
  const verb = method === 'HEAD' ? ' --head' : method === 'GET' && body === undefined ? '' : ` -X ${method}`;
  const globbing = url.some((part) => typeof part === 'string' && /[[\]{}]/.test(part)) ? ' --globoff' : '';
  // To curl, "=" ends a field's name, and what follows may name a file.
  const field = ({ name, text, file }: FormPart): string => {
    const safe = name.replaceAll(/[="\p{Cc}]/gu, escaped);
    return file ? `--form ${shell([`${safe}=@FILE`])}` : `--form-string ${shell([`${safe}=${text}`])}`;
  };
  return [
    `curl${verb}${globbing} ${shell(url)}`,
    ...(basic ? ['--user "$API_USER:$API_PASSWORD"'] : []),
    ...(certificate ? ['--cert "$CERT_FILE" --key "$KEY_FILE"'] : []),
    ...headers.map(
      ([name, value]) => `-H ${shell(value[0] === '' && value.length === 1 ? [`${name};`] : [`${name}: `, ...value])}`,
    ),
    ...(typeof body === 'string'
      ? [isUpload ? '--data-binary @FILE' : `--data-raw ${shell([body])}`]
      : (body ?? []).map(field)),
  ].join(' \\\n  ');
}

function fetchOf({ method, url, headers, body: given, isUpload, basic }: SnippetRequest): string {
  // `fetch` refuses a body here.
  const body = method === 'GET' ? undefined : given;
  const file = "await (await import('node:fs')).openAsBlob('FILE')";
  const fields = headers.map(([name, value]) => `    ${script([name])}: ${script(value)},`);
  if (basic)
    fields.push(`    "authorization": "Basic " + btoa(process.env.API_USER + ":" + process.env.API_PASSWORD),`);
  const append = (part: FormPart): string =>
    `form.append(${script([part.name])}, ${part.file ? file : script([part.text])});`;
  return [
    ...(Array.isArray(body) ? ['const form = new FormData();', ...body.map(append)] : []),
    `const response = await fetch(${script(url)}, {`,
    `  method: ${script([method])},`,
    ...(fields.length > 0 ? ['  headers: {', ...fields, '  },'] : []),
    ...(body === undefined ? [] : [`  body: ${Array.isArray(body) ? 'form' : isUpload ? file : script([body])},`]),
    '});',
  ].join('\n');
}

/** A control character could act on the terminal that the snippet is pasted into. */
function shell(text: Text): string {
  const literal = (part: string): string =>
    `'${part.replaceAll(/[^\P{Cc}\n]/gu, ' ').replaceAll("'", String.raw`'\''`)}'`;
  return written(text, literal, (name) => `"$${name}"`).join('');
}

function script(text: Text): string {
  return written(text, JSON.stringify, (name) => `process.env.${name}`).join(' + ');
}

function written(text: Text, literal: (part: string) => string, variable: (name: string) => string): string[] {
  const merged: Text = [];
  for (const part of text) {
    const last = merged.at(-1);
    if (typeof part === 'string' && typeof last === 'string') merged[merged.length - 1] = last + part;
    else merged.push(part);
  }
  const parts = merged.length > 1 ? merged.filter((part) => part !== '') : merged;
  return parts.map((part) => (typeof part === 'string' ? literal(part) : variable(part.variable)));
}
