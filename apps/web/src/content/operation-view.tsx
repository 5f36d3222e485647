import type { VNode } from 'preact';
import type { OperationDetail } from '#client';
import { FieldList, SchemaView } from '../schema/schema-view.js';
import { Badge } from '../ui/badges.js';
import { CodeBlock } from '../ui/code-block.js';
import { Disclosure } from '../ui/disclosure.js';
import { Facts } from '../ui/facts.js';
import { GrowingList } from '../ui/growing-list.js';
import { Markdown } from '../ui/markdown.js';
import { Section } from '../ui/page.js';
import { Notice } from '../ui/states.js';
import { CallCommand } from './commands.js';

type Scheme = OperationDetail['auth'][number][number];
type Payload = Pick<OperationDetail['responses'][number], 'media_type' | 'schema' | 'examples'>;

export function OperationView({ id, operation }: { id: string; operation: OperationDetail }): VNode {
  const { method, path, summary, description, parameters, request_body: body, responses, auth, snippets } = operation;
  return (
    <>
      {operation.truncated && <Notice>This operation is very large, so some of it is left out.</Notice>}
      <Section title={`${method} ${path}`}>
        {summary && description && <Markdown text={description} level={3} />}
        <Facts of={{ Servers: operation.servers, Authentication: <Auth choices={auth} /> }} />
      </Section>
      {parameters.length > 0 && (
        <Section title="Parameters">
          <FieldList
            fields={parameters.map((each) => ({ ...each, isRequired: each.required, note: `in the ${each.in}` }))}
          />
        </Section>
      )}
      {body && (
        <Section title="Request body" aside={body.required && <Badge tone="accent">required</Badge>}>
          {body.description && <p class="as-written">{body.description}</p>}
          <PayloadView name="body" payload={body} />
        </Section>
      )}
      {responses.length > 0 && (
        <Section title="Responses">
          <GrowingList items={responses}>
            {(response) => {
              const line = (
                <>
                  <code class="field-name">{response.status}</code> {response.description}
                </>
              );
              if (!response.media_type) return line;
              return <Disclosure summary={line}>{() => <PayloadView name="response" payload={response} />}</Disclosure>;
            }}
          </GrowingList>
        </Section>
      )}
      <Section title="Call it">
        <CallCommand id={id} schema={operation.input_schema} needsServer={operation.servers.length === 0} />
        <CodeBlock label="curl command" code={snippets.curl} />
        <Disclosure summary="With fetch">{() => <CodeBlock label="fetch call" code={snippets.fetch} />}</Disclosure>
      </Section>
    </>
  );
}

function PayloadView({ name, payload: { media_type, schema, examples } }: { name: string; payload: Payload }): VNode {
  return (
    <>
      <p class="small muted">{media_type}</p>
      {schema && <SchemaView name={name} schema={schema} />}
      {examples?.map((example, index) => (
        <Disclosure key={index} summary={<span class="small muted">Example {example.summary ?? example.name}</span>}>
          {() => <CodeBlock label={`${name} example`} code={JSON.stringify(example.value, null, 2) ?? ''} />}
        </Disclosure>
      ))}
    </>
  );
}

function Auth({ choices }: { choices: OperationDetail['auth'] }): VNode {
  const lines = choices.map((schemes) => schemes.map(schemeWords).join(' and ') || 'none');
  return <>{lines.length > 0 ? `It takes ${lines.join('; or ')}.` : 'The spec asks for none.'}</>;
}

function schemeWords(scheme: Scheme): string {
  const words = new Map([
    ['apiKey', `an API key in the ${scheme.in} ${scheme.parameter}`],
    ['http', scheme.scheme === 'bearer' ? 'a bearer token' : `HTTP ${scheme.scheme} authentication`],
    ['oauth2', 'an OAuth token'],
    ['openIdConnect', 'an OpenID Connect token'],
    ['mutualTLS', 'a client certificate'],
  ]);
  return (
    (words.get(scheme.type) ?? scheme.name) + (scheme.scopes.length > 0 ? ` with ${scheme.scopes.join(', ')}` : '')
  );
}
