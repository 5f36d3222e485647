import { incompatibleInputs, sameInputSchema, type StepCounter } from '../compare-schemas.js';
import type { Server, Tool } from '../model/manifest.js';
import { toLabel } from './label.js';
import type { Observation, OfferedTool } from './observation.js';

/** One way in which a server differs from what its team declared or accepted. */
export interface Drift {
  type:
    | 'tool_missing'
    | 'input_incompatible'
    | 'destructive_changed'
    | 'change_held'
    | 'tool_undeclared'
    | 'listing_invalid'
    | 'auth_not_enforced';
  tool?: string;
  summary: string;
  /** Set if it tells of something that was listed only with the registry's own credential. */
  guarded?: true;
}

type Seen = Pick<Observation, 'offer' | 'accepted' | 'open'>;

const MAX_NAMED = 5;
const MAX_BREAK_LENGTH = 200;

export function findDrift(server: Server, { offer, accepted, open }: Seen): Drift[] {
  const drift: Drift[] = [];
  if (open && server.auth_required.length > 0) {
    const summary = `It declares ${server.auth_required.join(', ')}, but answers a caller with no credential.`;
    drift.push({ type: 'auth_not_enforced', summary });
  }
  if (!offer) return drift;

  const [declared, offered, baseline] = [byName(server.tools), byName(offer.tools), byName(accepted ?? offer.tools)];
  for (const tool of declared.keys()) {
    if (!offered.has(tool)) drift.push({ type: 'tool_missing', tool, summary: 'It is declared, but not offered.' });
  }
  const counter = { steps: 0 };
  for (const tool of offer.tools) {
    const isUndeclared = server.tools !== undefined && !declared.has(tool.name);
    const old = baseline.get(tool.name);
    const findings: Finding[] = isUndeclared
      ? [['tool_undeclared', 'It is offered, but not declared, so it is not published.']]
      : compareTool(server, declared.get(tool.name), old, tool, counter);
    // A summary may name inputs of the old or the new tool, so it is hidden if either is.
    const guarded = tool.guarded ?? old?.guarded;
    drift.push(...findings.map(([type, summary]) => ({ type, tool: tool.name, summary, guarded })));
  }
  for (const { kind, name, reason } of offer.invalid) {
    drift.push({ type: 'listing_invalid', tool: name, summary: `This ${kind} is left out: ${reason}` });
  }
  return drift;
}

/** The accepted tools after a server offers `tools`. Undefined if they are just those, with nothing left to accept. */
export function nextAccepted(server: Server, before: OfferedTool[], tools: OfferedTool[]): OfferedTool[] | undefined {
  const [baseline, offered] = [byName(before), byName(tools)];
  const counter = { steps: 0 };
  const next = tools.flatMap((tool) => {
    const old = baseline.get(tool.name);
    if (!old) return server.pin ? [] : [tool];
    if (compareTool(server, undefined, old, tool, counter).length > 0) return [old];
    // A removed hint is kept, or a server could change it unnoticed by removing it and then adding the opposite.
    const destructiveHint = old.annotations?.destructiveHint;
    const lostHint = destructiveHint !== undefined && tool.annotations?.destructiveHint === undefined;
    return [lostHint ? { ...tool, annotations: { ...tool.annotations, destructiveHint } } : tool];
  });
  // A pinned tool that leaves and comes back changed is still held.
  if (server.pin) next.push(...before.filter((tool) => !offered.has(tool.name)));
  return next.length === tools.length && next.every((tool, index) => tool === tools[index]) ? undefined : next;
}

type Finding = [type: Drift['type'], summary: string];

/** Compares an offered tool with its declaration, or where that is silent, with its last accepted form. */
function compareTool(
  server: Server,
  declared: Tool | undefined,
  old: OfferedTool | undefined,
  now: OfferedTool,
  counter: StepCounter,
): Finding[] {
  const findings: Finding[] = [];
  const change = server.pin && old !== now ? describeChange(old, now) : undefined;
  const schema = declared?.input_schema ?? old?.input_schema;
  const breaks = schema && schema !== now.input_schema ? incompatibleInputs(schema, now.input_schema, counter) : [];
  if (breaks.length > 0) {
    const named = breaks.slice(0, MAX_NAMED).map((text) => toLabel(text, MAX_BREAK_LENGTH));
    // Input names are text from the server, so under a pin the summary leaves them out.
    const summary = change ? 'Its input changed incompatibly.' : `Its input changed: ${named.join('; ')}.`;
    findings.push(['input_incompatible', summary]);
  }

  // MCP takes a tool with no hint to be destructive.
  const expected = declared?.annotations?.destructiveHint ?? (old && (old.annotations?.destructiveHint ?? true));
  const hint = now.annotations?.destructiveHint;
  if (expected !== undefined && hint !== undefined && hint !== expected) {
    findings.push(['destructive_changed', `Its destructiveHint is now ${hint}.`]);
  }

  if (change) findings.push(['change_held', `${change}, which is held back until the team accepts it.`]);
  return findings;
}

function describeChange(old: OfferedTool | undefined, now: OfferedTool): string | undefined {
  if (!old) return 'It is a new tool';
  if (old.description !== now.description) return 'It has a new description';
  const sameSchemas =
    sameInputSchema(old.input_schema, now.input_schema) && sameInputSchema(old.output_schema, now.output_schema);
  return sameSchemas ? undefined : 'It has a new schema';
}

export function byName<T extends { name: string }>(items: T[] = []): Map<string, T> {
  return new Map(items.map((item) => [item.name, item]));
}
