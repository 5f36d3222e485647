import type { Tool, ToolAnnotations } from '../model/manifest.js';
import { child } from '../read/node.js';
import type { Node } from '../read/node.js';
import { quote } from '../report.js';
import type { Problem, Report } from '../report.js';
import { compact } from '../values.js';
import { checkProse, COMMON_KEYS, readDescribed } from './described.js';
import { readFields } from './fields.js';
import { readInputSchema } from './input-schema.js';
import { membersOf, readName } from './members.js';
import { annotationFields } from './schema.js';
import { nearMissCheck } from './unknown-keys.js';
import { readAccess, toGuard } from './visibility.js';
import type { Access } from './visibility.js';

export interface DeclaredTools {
  published: Tool[];
  privateNames: Set<string>;
}

const checkToolKeys = nearMissCheck({
  ours: [...COMMON_KEYS, 'input_schema', 'annotations'],
  synonyms: { parameters: 'input_schema' },
});

const checkAnnotationKeys = nearMissCheck({ ours: Object.keys(annotationFields) });

/** `inherited` is the server's level with the file's default audience. */
export function readTools(node: Node, inherited: Access, report: Report): DeclaredTools {
  const published = new Map<string, { tool: Tool; replacementAt?: number }>();
  const privateNames = new Set<string>();
  for (const member of membersOf(node, report)) {
    const { body } = member;
    checkToolKeys(body, report);
    const name = readName(member, report);
    const access = readAccess(body, inherited, report);
    const described = readDescribed(body, report);
    const input_schema = readInputSchema(child(body, 'input_schema'), report);
    const annotations = readAnnotations(child(body, 'annotations'), report);
    if (name === undefined) continue;

    if (published.has(name) || privateNames.has(name)) {
      const message = `This server already has a tool named ${quote(name)}.`;
      report.error(member.name!.at, { code: 'duplicate_name', message, fix: 'Rename or remove one of them.' });
    } else if (access.stated && access.level === 'private') {
      privateNames.add(name);
    } else {
      checkProse(body, report);
      const tool = compact({ name, ...described, ...(access.stated && toGuard(access)), input_schema, annotations });
      published.set(name, { tool, replacementAt: child(child(body, 'deprecated'), 'replacement')?.at });
    }
  }

  for (const { tool, replacementAt = 0 } of published.values()) {
    const replacement = tool.deprecated?.replacement;
    if (replacement === undefined || published.has(replacement)) continue;
    const isPrivate = privateNames.has(replacement);
    report.warn(replacementAt, missingTool('replacement', isPrivate));
    if (isPrivate) delete tool.deprecated!.replacement;
  }
  return { published: Array.from(published.values(), ({ tool }) => tool), privateNames };
}

function readAnnotations(node: Node | undefined, report: Report): ToolAnnotations | undefined {
  if (node?.type !== 'map') return undefined;
  checkAnnotationKeys(node, report);
  const hints = readFields(node, annotationFields, report);
  return Object.keys(hints).length > 0 ? hints : undefined;
}

export function missingTool(key: string, isPrivate: boolean): Problem {
  if (isPrivate) {
    const message = `"${key}" names a private tool, so it is not published.`;
    return { code: 'private_reference', message, fix: 'Remove it, or give that tool another visibility.' };
  }
  const message = `"${key}" names a tool that this server does not declare.`;
  return { code: 'unresolved_reference', message, fix: 'Correct the name, or add the tool to "tools".' };
}
