import { z } from 'zod';
import * as profile from './check/profile-schema.js';
import * as rules from './check/schema.js';
import { SECTIONS } from './model/kinds.js';
import { OTHER_SECTIONS } from './read/section-names.js';

type Shape = Record<string, z.ZodType>;

/** The JSON Schema of `library.yaml`, for editors. It knows shapes; only the compiler knows references and limits. */
export function manifestJsonSchema(): Record<string, unknown> {
  const guard = {
    visibility: rules.visibility
      .optional()
      .describe('Who sees it: public, internal (the default), restricted or private.'),
    ...optional({
      visible_to: z.strictObject(optional(rules.visibleToFields)).describe('Who sees it when it is restricted.'),
    }),
  };
  const mapOf = (shape: Shape): z.ZodType => z.looseObject({ ...optional(shape), ...guard });

  const described = {
    name: rules.name.describe('Unique within its kind. In a map by name, the key is the name.'),
    ...rules.describedFields,
    deprecated: z
      .union([z.boolean(), z.string(), z.looseObject(optional(rules.deprecationFields))])
      .describe('Marks it as going away: true, a reason, or a map of reason, replacement and date.'),
  };
  const requirement = z.union([rules.reference, z.looseObject({})]);
  const entryFields = {
    ...described,
    requires: z
      .union([requirement, z.array(requirement.nullable())])
      .describe('What it needs, as kind:name or kind:org_id/name.'),
    source: z.unknown().describe('Where it lives. A file in the repository is published with it; its path never is.'),
    path: z.unknown().describe('Its folder or file. A package without a name is named by the last segment.'),
    ...suggested({
      spec: z
        .union([z.string(), z.array(z.string())])
        .describe("An API's OpenAPI file, or a list of them. A remote address is published as its source."),
      versions: z
        .record(z.string(), z.string())
        .describe("An API's OpenAPI files, as a map from the version's name to its file."),
    }),
  };
  const tool = mapOf({
    ...described,
    input_schema: z.looseObject({}).describe("The JSON Schema of the tool's arguments."),
    annotations: z.looseObject(optional(rules.annotationFields)).describe("MCP's hints about what a call does."),
  });
  const server = mapOf({
    ...entryFields,
    ...rules.serverFields,
    ...suggested(profile.releaseFields),
    tools: collectionOf(tool, 'tool').describe('Once declared, only these tools are published.'),
    search: z
      .looseObject({ ...optional(rules.searchFields), tool: rules.searchFields.tool })
      .describe('Joins the server to live search.'),
  });

  const entries = collectionOf(mapOf(entryFields), 'entry');
  const a2aSkill = z.looseObject(optional(profile.a2aSkillFields));
  const a2a = z.looseObject(
    optional({
      ...profile.a2aInterfaceFields,
      ...profile.a2aFields,
      skills: z
        .array(z.union([a2aSkill, rules.name]))
        .describe('What the card lists. The default is the agent itself.'),
    }),
  );
  const agent = mapOf({
    ...entryFields,
    ...suggested({
      a2a: z.union([z.string(), a2a]).describe('The address at which it speaks A2A, or a map. It gets an agent card.'),
    }),
  });
  const sections = {
    ...Object.fromEntries(
      Object.values(SECTIONS).map((key) => [key, entries.describe(`The ${key}, as a list or a map by name.`)]),
    ),
    agents: collectionOf(agent, 'agent').describe('The agents, as a list or a map by name.'),
    mcp_servers: collectionOf(server, 'server').describe('The MCP servers, as a list or a map by name.'),
  };
  const otherSections = Object.fromEntries(
    OTHER_SECTIONS.map((key) => [key, entries.describe(`Served under other.${key}.`)]),
  );
  const library = z.union([z.looseObject(optional({ ...sections, ...otherSections })), z.array(z.looseObject({}))]);

  const glossaryTerm = z.looseObject(optional(profile.glossaryFields));

  const manifest = mapOf({
    ...rules.domainFields,
    ...suggested({
      ...profile.identityFields,
      methodology: z
        .union([z.string(), z.looseObject(optional(profile.methodologyFields))])
        .describe('How the team arrives at its answers: a text, an address or a map. Served as methodology.json.'),
      security: z
        .union([z.string(), z.looseObject(optional(profile.securityFields))])
        .describe('Where to report a vulnerability: a contact or a map. Served as security.txt.'),
      glossary: z
        .union([
          z.array(z.union([rules.name, glossaryTerm])),
          z.record(z.string(), z.union([profile.glossaryFields.avoid, glossaryTerm]).nullable()),
        ])
        .describe("The team's terms, as a list or a map by term. Scans report departures from them."),
    }),
    ...sections,
    library: library
      .meta({ id: 'library' })
      .describe('Entries by kind. Kinds that are not listed here are carried too.'),
  }).meta({ title: 'library.yaml', description: 'What a team offers to agents, as published to Frontdesk.' });
  return z.toJSONSchema(manifest, { io: 'input', target: 'draft-7' });
}

/** A null value counts as absent. */
function optional(shape: Shape): Shape {
  return Object.fromEntries(
    Object.entries(shape).map(([key, schema]) => [key, schema.nullish().meta({ description: schema.description })]),
  );
}

/** Editors offer these shapes but accept any, as the compiler does: other dialects use the same keys. */
function suggested(shape: Shape): Shape {
  return Object.fromEntries(
    Object.entries(shape).map(([key, schema]) => [
      key,
      z.union([schema, z.unknown()]).meta({ description: schema.description }),
    ]),
  );
}

/** The forms that `membersOf` reads. */
function collectionOf(member: z.ZodType, id: string): z.ZodType {
  const named = member.meta({ id });
  const single = z.intersection(
    named,
    z.union([z.looseObject({ name: rules.name }), z.looseObject({ path: z.string() })]),
  );
  return z
    .union([
      z.array(z.union([named, rules.name]).nullable()),
      z.record(z.string(), named.nullable()),
      single,
      rules.name,
    ])
    .meta({ id: `${id}_collection` });
}
