import { type A2a, A2A_VERSIONS, type A2aSkill } from '../model/profile.js';
import { child, itemsOf, textNode, textOf } from '../read/node.js';
import type { MapNode, Node } from '../read/node.js';
import { quote } from '../report.js';
import type { Problem, Report } from '../report.js';
import { compact } from '../values.js';
import { readFields, wrongShape } from './fields.js';
import { blockOf, lenient } from './lenient.js';
import { a2aFields, a2aInterfaceFields, a2aSkillFields } from './profile-schema.js';
import { NO_AUTH } from './schema.js';
import { nearMissCheck } from './unknown-keys.js';

const checkKeys = nearMissCheck({
  ours: [...Object.keys(a2aInterfaceFields), ...Object.keys(a2aFields), 'skills'],
  synonyms: { url: 'endpoint', auth: 'auth_required' },
});
const checkSkillKeys = nearMissCheck({ ours: Object.keys(a2aSkillFields), synonyms: { id: 'name' } });

/** An agent's `a2a` key: an address, or a map. */
export function readA2a(node: Node | undefined, report: Report): A2a | undefined {
  const block = blockOf('a2a', node, 'endpoint', report);
  if (!block) return undefined;
  checkKeys(block, report);
  const a2aInterface = readInterface(block, report);
  if (!a2aInterface) return undefined;
  const skills = readSkills(child(block, 'skills'), report);
  const fields = readFields(block, a2aFields, lenient(report));
  return compact({ ...a2aInterface, ...fields, skills: skills.length > 0 ? skills : undefined });
}

function readInterface(block: MapNode, report: Report): Pick<A2a, keyof typeof a2aInterfaceFields> | undefined {
  const problems: [number, Problem][] = [];
  const stated = readFields(block, a2aInterfaceFields, { error: (...problem) => problems.push(problem) });
  const { endpoint = '', protocol_versions = ['1.0'] } = stated;
  const isGrpc = /^grpc/i.test(endpoint);
  const transport = stated.transport ?? (isGrpc ? 'GRPC' : 'JSONRPC');
  if (problems.length === 0 && !endpoint) {
    problems.push([block.at, wrongShape('a2a', 'has no endpoint', 'Add "endpoint: https://…".')]);
  } else if (isGrpc && transport !== 'GRPC') {
    problems.push([block.at, wrongShape('transport', 'does not fit a gRPC endpoint', 'Remove it.')]);
  }
  for (const problem of problems) lenient(report, 'The agent gets no card.').error(...problem);
  if (problems.length > 0) return undefined;

  const methods = stated.auth_required?.filter((method) => !NO_AUTH.has(method));
  return {
    endpoint,
    transport,
    protocol_versions: A2A_VERSIONS.filter((version) => protocol_versions.includes(version)),
    auth_required: methods?.length ? methods : undefined,
  };
}

/** A list of names or maps, one of those by itself, or a map by name. */
function readSkills(node: Node | undefined, report: Report): A2aSkill[] {
  const isByName = node?.type === 'map' && textOf(child(node, 'name')) === undefined;
  const items = isByName ? membersByName(node, report) : itemsOf(node);
  const skills = new Map<string, A2aSkill>();
  for (const item of items) {
    const block = blockOf('skills', item, 'name', report);
    if (!block) continue;
    checkSkillKeys(block, report);
    const { name, ...described } = readFields(block, a2aSkillFields, lenient(report));
    if (name !== undefined && !skills.has(name)) {
      skills.set(name, { name, ...described });
    } else {
      const complaint = name === undefined ? 'holds a skill with no name' : `lists ${quote(name)} twice`;
      lenient(report).error(item.at, wrongShape('skills', complaint, 'Give each a "name" of its own.'));
    }
  }
  return [...skills.values()];
}

function membersByName(map: MapNode, report: Report): MapNode[] {
  return [...(blockOf('skills', map, 'name', report)?.fields ?? [])].map(([key, { at, node }]) => {
    const fields = new Map(node.type === 'map' ? node.fields : [['description', { at, node }]]);
    return { type: 'map', at, fields: fields.set('name', { at, node: textNode(key, at) }) };
  });
}
