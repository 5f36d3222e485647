import { hash } from 'node:crypto';

export interface Named {
  method: string;
  path: string;
  operationId?: string;
}

const FITS = /^[\w.-]{1,128}$/;
/** A path of such segments maps to its id one to one, so that id needs no hash to be unique. */
const PLAIN_SEGMENT = /^(?:(?!by-)[\w-]+|\{[\w-]+\})$/;

/** An id depends on its own operation alone, unless the team gave another one the same. */
export function idsOf(operations: Named[]): string[] {
  const owners = new Map<string, Named>();
  for (const operation of operations) {
    const { operationId = '' } = operation;
    if (FITS.test(operationId) && !owners.has(operationId)) owners.set(operationId, operation);
  }
  return operations.map((operation) => {
    let id = preferredIdOf(operation);
    while ((owners.get(id) ?? operation) !== operation)
      id = withHashSuffix(id, `${operation.method} ${operation.path} ${id}`);
    owners.set(id, operation);
    return id;
  });
}

function preferredIdOf({ method, path, operationId }: Named): string {
  if (operationId) return FITS.test(operationId) ? operationId : withHashSuffix(operationId, operationId);
  const segments = path === '/' ? [] : path.slice(1).split('/');
  const id = [method.toLowerCase(), ...segments.map((each) => each.replace(/^\{(.*)\}$/, 'by-$1'))].join('.');
  return FITS.test(id) && segments.every((each) => PLAIN_SEGMENT.test(each))
    ? id
    : withHashSuffix(id, `${method} ${path}`);
}

function withHashSuffix(text: string, identity: string): string {
  const words = text.slice(0, 100).match(/[\w.]+/g) ?? ['operation'];
  return [...words, hash('sha256', identity).slice(0, 8)].join('-');
}
