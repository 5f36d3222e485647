import { type ApiVersion, compact, type Operation } from '#manifest';
import { authOf } from './auth.js';
import type { OperationDetail } from './detail.js';
import { inputsOf } from './inputs.js';
import { PartDescriber } from './parts.js';
import { serversOf } from './servers.js';
import { snippetsOf } from './snippets.js';
import { Spec } from './spec.js';
import { Budget, truncate } from './values.js';

const MAX_CHARACTERS = 256_000;

/** `resolved` is the parsed file `version.resolved`. It is only read, so it may be cached. */
export function describeOperation(resolved: unknown, version: ApiVersion, operation: Operation): OperationDetail {
  const { id, method, path, summary, deprecated } = operation;
  const spec = new Spec(resolved);
  const item = spec.get(resolved, 'paths', path);
  const node = spec.get(item, method.toLowerCase());
  const budget = new Budget(MAX_CHARACTERS);
  const parts = new PartDescriber(spec, budget);
  const { parameters, body } = inputsOf(spec, path, item, node);

  // The most useful parts come first, since all share one budget.
  const { input_schema, names, bodyArgument } = parts.arguments(parameters, body);
  const request_body = body && parts.body(body, bodyArgument);
  const detail = {
    id,
    method,
    path,
    version: version.version,
    summary,
    description: truncate(spec.text(node, 'description') ?? spec.text(item, 'description'), 20_000),
    deprecated,
    ...serversOf(spec, node, item),
    parameters: parameters.map((parameter, index) => parts.parameter(parameter, names[index]!)),
    request_body,
    responses: parts.responses(node),
    auth: authOf(spec, node),
    input_schema,
  };
  return compact({ ...detail, snippets: snippetsOf(detail), truncated: budget.hasRefused || undefined });
}
