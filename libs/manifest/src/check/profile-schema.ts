import { z } from 'zod';
import { A2A_TRANSPORTS, A2A_VERSIONS } from '../model/profile.js';
import { contactUri, isUnpublishable, webAddress } from './addresses.js';
import { authMethod, date, endpoint, flag, line, listOf, name, rule, text } from './schema.js';

// As in schema.ts, for the keys that only feed discovery formats. These are read leniently.

function publishable(schema: z.ZodType<string>): z.ZodType<string> {
  return schema.refine(
    (value) => !isUnpublishable(value),
    rule('invalid_value', 'holds a local path or a credential', 'Write the text itself, without either.'),
  );
}

/** A line of text that `convert` accepts, stored in the form that it returns. */
function converted<T extends string>(
  convert: (value: string) => T | undefined,
  complaint: string,
  fix: string,
): z.ZodType<T> {
  return line
    .refine((value) => convert(value) !== undefined, rule('invalid_value', complaint, fix))
    .transform((value) => convert(value)!);
}

function oneOf<T extends string>(choices: readonly T[], simplify: (value: string) => string): z.ZodType<T> {
  const find = (value: string): T | undefined => choices.find((choice) => simplify(choice) === simplify(value));
  return converted(find, 'is not one that is known', `Use ${choices.join(' or ')}.`).meta({ examples: [...choices] });
}

function matching(pattern: RegExp, what: string, example: string): z.ZodType<string> {
  return line.refine(
    (value) => pattern.test(value),
    rule('invalid_value', `is not ${what}`, `Write it like ${example}.`),
  );
}

function momentOf(value: string): string | undefined {
  const moment = z.regexes.date.test(value) ? `${value}T00:00:00Z` : value;
  if (!z.iso.datetime({ offset: true }).safeParse(moment).success) return undefined;
  // An offset can move a moment out of the years that have four digits.
  return /^\d{4}-[^.]+/.exec(new Date(moment).toISOString())?.[0].concat('Z');
}

const letters = (value: string): string => value.toLowerCase().replaceAll(/[^a-z]/g, '');
const prose = publishable(text);
const phrase = publishable(line);
const label = publishable(name);
const link = converted(
  webAddress,
  'is not a web address without credentials',
  'Write a URL that starts with https://.',
);
const secureLink = converted(
  (value) => (/^https:/i.test(value) ? webAddress(value) : undefined),
  'is not an https address without credentials',
  'Write a URL that starts with https://.',
);
const mediaTypes = listOf(matching(/^[\w.+*-]+\/[\w.+*-]+$/, 'a media type', 'text/plain'));

export const releaseFields = {
  version: label.describe("The team's own name for this release, such as 1.4.0."),
  title: label.describe('A name for people to read.'),
  transport: oneOf(['sse', 'streamable-http', 'http', 'grpc'], letters).describe(
    'Write sse for a server that has only the older HTTP+SSE transport.',
  ),
};

/** The fields that say how to connect. If one is invalid, the agent gets no card. */
export const a2aInterfaceFields = {
  endpoint: endpoint.describe('The address that speaks A2A, without credentials.'),
  transport: oneOf(A2A_TRANSPORTS, letters).describe('The default is JSONRPC, or GRPC for a grpc(s):// endpoint.'),
  protocol_versions: listOf(
    oneOf(A2A_VERSIONS, (value) => value.replace(/^(\d+\.\d+)\.\d+$/, '$1').replace(/^1$/, '1.0')),
  ).describe('The versions of A2A that it speaks: 1.0 (the default), 0.3 or both.'),
  auth_required: listOf(publishable(authMethod)).describe(
    'How callers authenticate: oauth2, bearer, basic, api_key or mtls.',
  ),
};

export const a2aFields = {
  version: releaseFields.version,
  streaming: flag.describe('It can stream its answers.'),
  push_notifications: flag.describe('It can call a webhook when a task changes.'),
  input_modes: mediaTypes.describe('The media types that it takes. The default is text/plain.'),
  output_modes: mediaTypes.describe('The media types that it answers in. The default is text/plain.'),
  scopes: listOf(phrase).describe('The scopes that it asks of a token.'),
  issuer: secureLink.describe('The OpenID Connect issuer of the tokens that it takes.'),
  api_key_header: matching(/^[a-z][a-z-]{0,63}$/i, "a header's name", 'X-Api-Key').describe(
    'The name of the header that carries an API key.',
  ),
};

export const a2aSkillFields = {
  name: label.describe('Unique within the agent.'),
  description: prose.describe('What it does and when to use it.'),
  tags: listOf(phrase).describe('Words to find it by.'),
  examples: listOf(prose).describe('Requests that it can answer.'),
};

export const identityFields = {
  homepage: link.describe("The team's web page."),
  subject_matter: listOf(phrase).describe('The topics that the team covers.'),
  not_about: listOf(phrase).describe('Topics that the team gets mistaken for.'),
  instructions: listOf(prose).describe('Guidance for agents, served in ai-instructions.txt.'),
};

export const glossaryFields = {
  term: label.describe('The word or phrase, as the team writes it.'),
  definition: prose.describe('What it means.'),
  avoid: listOf(label).describe('What gets written in its place. Scans report these.'),
};

export const methodologyFields = {
  name: label.describe("The method's name."),
  version: label.describe("The method's version."),
  description: prose.describe('How the team arrives at its answers.'),
  framework: phrase.describe('The standard or framework that it follows.'),
  updated_at: date.describe('When it last changed, as YYYY-MM-DD.'),
  license: phrase.describe('The licence of the method or its results.'),
  documentation: link.describe('Where it is described in full.'),
  source_code: link.describe('Where its code is.'),
};

export const securityFields = {
  contact: listOf(
    converted(contactUri, 'is not a way to reach someone', 'Write an e-mail address, an https:// URL or tel:+….'),
  ).describe(
    'E-mail addresses, https:// URLs or tel: URIs, in order of preference. The default is the top-level "contact".',
  ),
  expires: converted(momentOf, 'is not a date', 'Write it like 2027-06-01 or 2027-06-01T12:00:00Z.').describe(
    'When this goes stale. The default is six months after the start of the present month.',
  ),
  policy: secureLink.describe('The disclosure policy.'),
  encryption: secureLink.describe('The address of a key to encrypt reports with, never the key itself.'),
  acknowledgments: secureLink.describe('Where reporters are thanked.'),
  hiring: secureLink.describe('Open security positions.'),
  preferred_languages: listOf(
    matching(/^[a-z]{2,3}(?:-[a-z\d]{2,8}){0,4}$/i, 'a language tag', 'en or pt-BR'),
  ).describe('The languages that reports may be written in.'),
};
