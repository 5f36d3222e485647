/** JSON Schema 2020-12. It refers to nothing but its own `$defs`. */
export type JsonSchema = Record<string, unknown>;

/** All that a caller must know of one operation, whichever version of OpenAPI its spec is written in. */
export interface OperationDetail {
  id: string;
  method: string;
  path: string;
  version: string;
  summary?: string;
  description?: string;
  deprecated?: boolean;
  /** Absolute base URLs. */
  servers: string[];
  /** What a relative server puts before the path, for a caller who knows the host. */
  base_path?: string;
  parameters: ParameterDetail[];
  request_body?: BodyDetail;
  responses: ResponseDetail[];
  /** Any one of these will do, with all of its schemes. An empty one means that no credential is needed. */
  auth: AuthScheme[][];
  /** The arguments as `frontdesk call` takes them. */
  input_schema: JsonSchema;
  snippets: { curl: string; fetch: string };
  /** Whether a schema, an example or a list was cut to keep the answer small. */
  truncated?: boolean;
}

export interface ParameterDetail {
  name: string;
  in: 'path' | 'query' | 'header' | 'cookie';
  /** Its name in `input_schema`. */
  argument: string;
  required: boolean;
  description?: string;
  deprecated?: boolean;
  /** As in OpenAPI 3, or `tabDelimited`, or `json` for a value that is sent as JSON text. */
  style: string;
  explode: boolean;
  schema: JsonSchema;
  example?: unknown;
}

export interface Example {
  name?: string;
  summary?: string;
  value: unknown;
}

export interface Payload {
  media_type: string;
  /** Those that the spec offers besides. */
  other_media_types?: string[];
  schema?: JsonSchema;
  examples?: Example[];
}

export interface BodyDetail extends Payload {
  required: boolean;
  description?: string;
  /** The argument that holds the whole body. Without it, each argument that is no parameter is a property of the body. */
  argument?: string;
  /** How the fields of a form are written, where the spec says. */
  encoding?: Record<string, FieldEncoding>;
}

export interface FieldEncoding {
  style?: string;
  explode?: boolean;
  content_type?: string;
  /** Sent as a file in a multipart body. */
  file?: boolean;
}

export interface ResponseDetail extends Partial<Payload> {
  /** Such as `200`, `4XX` or `default`. */
  status: string;
  description?: string;
  headers?: string[];
}

export interface AuthScheme {
  /** The spec's own name for it. */
  name: string;
  /** `apiKey`, `http`, `oauth2`, `openIdConnect` or `mutualTLS`; `unknown` if the spec does not define it. */
  type: string;
  description?: string;
  scopes: string[];
  /** Of `http`, in lower case. */
  scheme?: string;
  /** Of `apiKey`: where it goes, and under which name. */
  in?: 'query' | 'header' | 'cookie';
  parameter?: string;
  authorization_url?: string;
  token_url?: string;
  openid_connect_url?: string;
}
