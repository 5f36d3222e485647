import { isObject } from '#manifest/values';

/** References may form a circle, or multiply. */
const MAX_STEPS = 200;

/** The JSON types that a part of the schema `root` names. Where it names none, it is taken for text. */
export function typesOf(schema: unknown, root: unknown): unknown[] {
  let steps = 0;
  const visit = (part: unknown): unknown[] => {
    if (!isObject(part) || ++steps > MAX_STEPS) return ['string'];
    if (part.type !== undefined) return [part.type].flat();
    if (part.const !== undefined) return [typeOf(part.const)];
    if (Array.isArray(part.enum)) return part.enum.map(typeOf);
    if (typeof part.$ref === 'string') return visit(resolveRef(root, part.$ref));
    // Generators wrap a reference in `allOf` to give it a description.
    const choices = part.anyOf ?? part.oneOf ?? part.allOf;
    return Array.isArray(choices) ? choices.flatMap(visit) : ['string'];
  };
  const types = [...new Set(visit(schema))];
  return types.length > 0 ? types : ['string'];
}

function typeOf(value: unknown): string {
  return value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
}

/** Only within the same schema: nothing is fetched. */
function resolveRef(root: unknown, reference: string): unknown {
  const [base, ...keys] = reference.split('/').map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  return base === '#' ? keys.reduce((part, key) => (isObject(part) ? part[key] : undefined), root) : undefined;
}
