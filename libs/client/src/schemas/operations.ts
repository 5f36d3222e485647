import { z } from 'zod';
// Not through that library's index, which would pull its parsers' types into a user's program.
import type { OperationDetail } from '../../../content/src/api/detail.js';

export type { OperationDetail };

const text = z.string().optional();
const jsonSchema = z.record(z.string(), z.unknown()).describe('JSON Schema that refers only to its own `$defs`');

const parameter = z.object({
  name: z.string(),
  in: z.enum(['path', 'query', 'header', 'cookie']),
  argument: z.string().describe('Its name in `input_schema`'),
  required: z.boolean(),
  description: text,
  deprecated: z.boolean().optional(),
  style: z.string().describe('As in OpenAPI 3, or `tabDelimited`, or `json`'),
  explode: z.boolean(),
  schema: jsonSchema,
  example: z.unknown().optional(),
});

const payload = z.object({
  media_type: z.string(),
  other_media_types: z.array(z.string()).optional(),
  schema: jsonSchema.optional(),
  examples: z.array(z.object({ name: text, summary: text, value: z.unknown() })).optional(),
});

const fieldEncoding = z.object({
  style: text,
  explode: z.boolean().optional(),
  content_type: text,
  file: z.boolean().optional(),
});

const requestBody = payload.extend({
  required: z.boolean(),
  description: text,
  argument: text.describe('The argument that holds the whole body. Without it, its properties are arguments.'),
  encoding: z.record(z.string(), fieldEncoding).optional(),
});

const response = payload.partial().extend({
  status: z.string(),
  description: text,
  headers: z.array(z.string()).optional(),
});

const authScheme = z.object({
  name: z.string(),
  type: z.string().describe('apiKey, http, oauth2, openIdConnect, mutualTLS or unknown'),
  description: text,
  scopes: z.array(z.string()),
  scheme: text,
  in: z.enum(['query', 'header', 'cookie']).optional(),
  parameter: text.describe('The name under which an API key is sent'),
  authorization_url: text,
  token_url: text,
  openid_connect_url: text,
});

export const operationDetail: z.ZodType<OperationDetail> = z.object({
  id: z.string(),
  method: z.string(),
  path: z.string(),
  version: z.string(),
  summary: text,
  description: text,
  deprecated: z.boolean().optional(),
  servers: z.array(z.string()),
  base_path: text.describe('What a relative server puts before the path'),
  parameters: z.array(parameter),
  request_body: requestBody.optional(),
  responses: z.array(response),
  auth: z.array(z.array(authScheme)).describe('Any one of these will do, with all of its schemes'),
  input_schema: jsonSchema.describe('The arguments as `frontdesk call` takes them'),
  snippets: z.object({ curl: z.string(), fetch: z.string() }),
  truncated: z.boolean().optional().describe('Whether something was cut to keep the answer small'),
});
