import { LIMITS } from './limits.js';
import { Refusal } from './report.js';

export function notAManifest(cause: string, at = 0): Refusal {
  return new Refusal(at, {
    code: 'not_a_manifest',
    message: `This is not a Frontdesk manifest: ${cause}.`,
    fix: 'Check that this is the right file, or write a first one with "frontdesk init".',
  });
}

export function tooLarge(what: string, limit: number): Refusal {
  return new Refusal(0, {
    code: 'too_large',
    message: `${what} is larger than the limit of ${mebibytes(limit)}.`,
    fix: 'Shorten it, or split it between domains.',
  });
}

export function tooManyTokens(at: number): Refusal {
  return new Refusal(at, {
    code: 'too_large',
    message: `The manifest has more than the limit of ${LIMITS.yamlTokens.toLocaleString('en-US')} YAML tokens.`,
    fix: 'Shorten its longest lists, or split it between domains.',
  });
}

export function tooManyEntries(at: number): Refusal {
  return new Refusal(at, {
    code: 'too_many_entries',
    message: `The manifest has more than the limit of ${LIMITS.entries.toLocaleString('en-US')} entries.`,
    fix: 'Split it between domains.',
  });
}

export function tooDeep(at: number): Refusal {
  return new Refusal(at, {
    code: 'too_deep',
    message: `The manifest is nested deeper than the limit of ${LIMITS.nesting} levels.`,
    fix: 'Flatten this value, and check that no alias points at a value that holds it.',
  });
}

export function aliasBomb(at: number): Refusal {
  return new Refusal(at, {
    code: 'alias_bomb',
    message: `Aliases expand to more than the limit of ${mebibytes(LIMITS.aliasBytes)}.`,
    fix: 'Use fewer aliases, or anchor smaller values.',
  });
}

function mebibytes(bytes: number): string {
  return `${bytes / 2 ** 20} MiB`;
}

export function invalidBundle(cause: string): Refusal {
  return new Refusal(0, {
    code: 'invalid_bundle',
    message: `This is not a bundle that can be read: ${cause}.`,
    fix: 'Publish with a CLI no newer than the registry, or send the library.yaml itself under another content type.',
  });
}
