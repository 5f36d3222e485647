import fc from 'fast-check';

export const RUNS = { seed: 20_261_201, numRuns: 80 };

const KINDS = { mcp_servers: 'mcp', skills: 'skill', agents: 'agent', commands: 'command', constructor: 'constructor' };

// Few names, so that references resolve and two manifests overlap.
const name = fc.constantFrom('a', 'b', '7', '1.10', 'null', '__proto__', 'other/a', 'skill:a', 'é 日本', 'visibility');
const words = fc.array(fc.constantFrom('x', 'y', 'z:1', 'true'), { maxLength: 3 });
const text = fc.string({ unit: 'grapheme', maxLength: 8 });
const prefix = fc.constantFrom(
  '',
  ...Object.values(KINDS).flatMap((kind) => [`${kind}:`, `${kind}:team/`, `${kind}:other/`]),
);
const reference = fc.tuple(prefix, name).map((parts) => parts.join(''));
const level = fc.constantFrom('public', 'Internal', 'restricted', 'private');

const guard = fc.oneof(
  fc.constant({}),
  fc.record({ visibility: level }),
  fc.record({ visible_to: fc.record({ scopes: words, groups: words }, { requiredKeys: [] }) }),
);

function named(fields: Record<string, fc.Arbitrary<unknown>>): fc.Arbitrary<object[]> {
  const own = fc.record(
    { name, description: text, tags: words, examples: words, ...fields },
    { requiredKeys: ['name'] },
  );
  const member = fc.tuple(own, guard).map(([keys, access]) => ({ ...keys, ...access }));
  return fc.uniqueArray(member, { selector: (each) => each.name, maxLength: 3 });
}

const some = (fields: Record<string, fc.Arbitrary<unknown>>, requiredKeys: string[] = []) =>
  fc.record(fields, { requiredKeys });
// With what must be dropped: a credential, a local path and another dialect's shape.
const address = fc.constantFrom(
  'https://É.test/{a}',
  'https://a.test',
  'https://ann:hunter2@a.test',
  '/Users/ann/a.md',
);
const prose = fc.oneof(text, address, fc.constant({ style: 'terse' }));

const a2a = fc.oneof(
  address,
  some(
    {
      endpoint: fc.constantFrom('https://a.test/a2a', 'grpc://a.test:1'),
      transport: fc.constantFrom('grpc', 'HTTP+JSON'),
      protocol_versions: fc.shuffledSubarray(['1.0', '0.3.0']),
      version: prose,
      streaming: fc.boolean(),
      push_notifications: fc.boolean(),
      input_modes: fc.subarray(['text/plain', 'image/*']),
      auth_required: fc.subarray(['OAuth2', 'api_key', 'none']),
      scopes: words,
      issuer: address,
      skills: fc.array(fc.oneof(name, some({ name, description: prose, tags: words })), { maxLength: 3 }),
    },
    ['endpoint'],
  ),
);

const identity = some({
  homepage: address,
  subject_matter: words,
  not_about: words,
  instructions: fc.oneof(prose, words),
  methodology: fc.oneof(
    text,
    address,
    some({ name, description: text, updated_at: fc.constant('2026-01-31'), source_code: address }),
  ),
  security: some({
    contact: fc.shuffledSubarray(['a@a.test', 'https://a.test', 'tel:+1-2']),
    expires: fc.constantFrom('2027-01-31', '2027-01-31T00:30:00.5+01:00', 'soon'),
    policy: address,
    preferred_languages: fc.subarray(['en', 'pt-BR']),
  }),
});

const entryFields = {
  requires: fc.array(reference, { maxLength: 2 }),
  deprecated: fc.oneof(fc.boolean(), fc.record({ reason: text, replacement: reference })),
  source: fc.constantFrom('/Users/ann/a.md', 'https://ann:hunter2@a.test/a?token=hunter2&ref=1', 'git@a.test:o/r.git'),
  env: fc.constant({ KEY: 'hunter2' }),
};

const servers = named({
  ...entryFields,
  endpoint: fc.constantFrom('https://a.test/mcp', 'grpc://b.test:1'),
  fallback_endpoints: fc.subarray(['https://c.test', 'https://d.test']),
  auth_required: fc.subarray(['OAuth2', 'mtls', 'none']),
  scopes: words,
  version: prose,
  title: prose,
  transport: fc.constantFrom('SSE', 'http', 'stdio'),
  search: fc.record({ tool: name }),
  tools: named({
    deprecated: fc.record({ replacement: name }),
    input_schema: fc.record({ required: words, default: fc.jsonValue({ maxDepth: 2 }) }),
  }),
});

/** `library.yaml` values for the domain `team`. They are valid unless their `requires` happen to form a cycle. */
export const sources: fc.Arbitrary<Record<string, unknown>> = fc
  .tuple(
    fc.record({
      hosts: fc.subarray(['a.test', 'B.test.']),
      description: text,
      contact: text,
      supported_protocols: words,
    }),
    identity,
    guard,
    fc.tuple(
      ...Object.keys(KINDS).map((key) =>
        fc.tuple(
          fc.constant(key),
          key === 'mcp_servers' ? servers : named(key === 'agents' ? { ...entryFields, a2a } : entryFields),
        ),
      ),
    ),
  )
  .map(([domain, about, access, library]) => ({
    org_id: 'team',
    ...domain,
    ...about,
    ...access,
    library: Object.fromEntries(library),
  }));
