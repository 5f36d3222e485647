import { beforeAll, describe, expect, it } from 'vitest';
import { type Build, SETUP_TIMEOUT_MS, buildRelease, CURRENT } from '../../support/releases/build.js';
import { missingNames } from '../../support/releases/missing.js';
import { RELEASES } from '../../support/releases/releases.js';
import { findInCode } from '../../support/releases/surface/code.js';
import { commandLinesOf } from '../../support/releases/surface/commands.js';
import { entryPointsOf, readDeclarations } from '../../support/releases/surface/exports.js';
import { askService } from '../../support/releases/surface/service.js';
import { configKeysOf, variablesOf } from '../../support/releases/surface/settings.js';

async function surfaceOf(build: Build, entryPoints: string[]) {
  const [service, commands, configKeys] = await Promise.all([
    askService(build),
    commandLinesOf(build),
    configKeysOf(build),
  ]);
  return { ...service, commands, configKeys, variables: variablesOf(build), ...readDeclarations(build, entryPoints) };
}

type Surface = Awaited<ReturnType<typeof surfaceOf>>;

/** Each list comes with names that every release has, so that a list that was read wrongly cannot pass. */
const LISTS: [title: string, list: keyof Surface, known: string[]][] = [
  ['route', 'routes', ['PUT /v1/domains/{}/manifest', 'GET /.well-known/agent-capabilities.json', 'POST /mcp']],
  ['parameter and field of the API', 'parameters', ['GET /v1/search query q', 'GET /v1/search 200.results[].id']],
  ['command, argument and flag', 'commands', ['frontdesk --json', 'frontdesk domain trust github --ref VALUE']],
  ['environment variable', 'variables', ['PORT', 'FRONTDESK_PROBE_SECONDS', 'FRONTDESK_CA_FILE']],
  ['key of the configuration file', 'configKeys', ['tls.client_auth=required', 'domains[].hosts', 'peers[].key_file']],
  ['metric and label', 'metrics', ['frontdesk_redis_connected gauge', 'frontdesk_probes_total{status}']],
  ['MCP tool, prompt and resource', 'mcpOverHttp', ['tool search.query', 'prompt billing/refund.arguments']],
  ['MCP tool, prompt and resource over stdio', 'mcpOverStdio', ['tool call_tool.id']],
  ['error code', 'errorCodes', ['FrontdeskError domain_not_found', 'ConnectError not_callable']],
  ['export', 'exports', ['FrontdeskClient.prototype.peers.list from frontdesk', 'type SearchResult from frontdesk']],
];

describe.each(RELEASES)('the current build, against the release %s', (commit) => {
  let release: Build;
  let released: Surface;
  let current: Surface;

  beforeAll(async () => {
    release = await buildRelease(commit);
    const entryPoints = entryPointsOf(release);
    released = await surfaceOf(release, entryPoints);
    current = await surfaceOf(CURRENT, entryPoints);
  }, SETUP_TIMEOUT_MS);

  it.each(LISTS)('still has every %s', (_, list, known) => {
    expect(missingNames(known, released[list]), 'Not found in the release').toEqual([]);
    expect(missingNames(released[list], current[list]), 'Gone since the release').toEqual([]);
  });

  // No type lists these, so it is enough that the current code still has the word as a string.
  it("still has every code of the CLI's errors and of a manifest's faults", () => {
    const codes = findInCode(release, /(?<=(?:\bcode: |\brule\(|new CliError\()')[a-z_]+(?=')/g);
    expect(missingNames(['lock_invalid', 'invalid_visibility'], codes), 'Not found in the release').toEqual([]);
    expect(missingNames(codes, findInCode(CURRENT, /(?<=')[a-z_]+(?=')/g)), 'Gone since the release').toEqual([]);
  });
});
