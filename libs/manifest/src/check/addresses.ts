import { isUrl } from '../is-url.js';

const URL_PARTS = /^([a-z][a-z0-9+]*:\/\/)(?:([^/?#]*)@)?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is;
const SECRET_NAME =
  /(?:token|secret|passw(?:or)?d|credentials?|signature|authorization|(?:api|access|secret|private|auth|app|client|subscription)key(?:id)?)$|^(?:key|sig|auth|code|jwt|pass|pwd|pat|bearer|session(?:id)?)$/;
const SECRET_VALUE = /^(?:gh[opsu]_|github_pat_|glpat-|xox[abp]-|sk[-_]|eyJ|AKIA)[\w.-]{12}/;

export function isEndpoint(text: string): boolean {
  return /^(?:https?|grpcs?):\/\/[^/?#]/i.test(text) && !/[\s\\<>]/.test(text) && isUrl(text);
}

export function hasCredentials(url: string): boolean {
  const [, , userinfo, , query = '', fragment = ''] = URL_PARTS.exec(url) ?? [];
  return userinfo !== undefined || `${query}&${fragment}`.split(/[&;?]/).some(isSecret);
}

/** The address without its credentials, or undefined if it is not one that another machine could fetch. */
export function remoteAddress(text: string): string | undefined {
  if (/[\p{Cc}\p{Cs}\\]/u.test(text)) return undefined;
  if (/^git@[\w.-]+:[^@]+$/.test(text)) return text;

  const [, scheme = '', userinfo, location, query = '', fragment = ''] = URL_PARTS.exec(text) ?? [];
  if (!/^(?:(?:git\+)?(?:https?|ssh)|git):/i.test(scheme) || !isUrl(`${scheme}${location}`)) return undefined;
  // Over SSH, `git` is part of the address and not a secret.
  const user = userinfo === 'git' && /ssh/i.test(scheme) ? 'git@' : '';
  return `${scheme}${user}${location}${withoutSecrets('?', query)}${withoutSecrets('#', fragment)}`.trim();
}

export function isPathOrUrl(text: string): boolean {
  return /^(?:\.{0,2}[/\\]|~|[a-z]:[/\\]|local:|file:|git@|\$\{?HOME)|:\/\/|\\/i.test(text) || hasHomePath(text);
}

export function hasHomePath(text: string): boolean {
  return /(?<![\w.-])\/(?:Users|home)\/[\w.-]+\/|\b[A-Za-z]:[\\/]{1,2}Users[\\/]{1,2}\w/.test(text);
}

/** Whether a text is a local path, or holds a home path or an address with a credential. */
export function isUnpublishable(text: string): boolean {
  if (/^(?:\.{0,2}[/\\]|~\/|[a-z]:[/\\]|local:|file:|\$\{?HOME)\S*$/i.test(text.trim()) || hasHomePath(text))
    return true;
  return (text.match(/:\/\/\S+/g) ?? []).some((rest) => hasCredentials(`https${rest}`));
}

/** The URI that an e-mail address, a telephone URI or an https address stands for. */
export function contactUri(text: string): string | undefined {
  const [, user, host] = /^(?:mailto:)?([\w.+'-]+)@([a-z\d-]+\.[a-z\d.-]+)$/i.exec(text) ?? [];
  if (user) return `mailto:${user}@${host}`;
  if (/^tel:\+\d[\d.()-]+$/.test(text)) return text;
  return /^https:/i.test(text) ? webAddress(text) : undefined;
}

/** An http(s) address without credentials, in the ASCII form that every format can hold. */
export function webAddress(text: string): string | undefined {
  if (!/^https?:/i.test(text) || !isEndpoint(text) || hasCredentials(text)) return undefined;
  return new URL(text).href.replaceAll(/["^`{|}]/g, encodeURIComponent);
}

export function lastSegment(path: string): string | undefined {
  const segment = path
    .replace(/[?#].*/s, '')
    .split(/[/\\]/)
    .findLast((part) => part !== '');
  return segment === undefined || /^(?:\.{1,2}|~)$/.test(segment) ? undefined : segment;
}

function withoutSecrets(mark: string, parameters: string): string {
  const kept = parameters.split('&').filter((parameter) => !parameter.split(/[;?]/).some(isSecret));
  return kept.some((parameter) => parameter !== '') ? `${mark}${kept.join('&')}` : '';
}

function isSecret(parameter: string): boolean {
  const [[name, value] = ['', '']] = new URLSearchParams(parameter);
  if (value === '') return SECRET_VALUE.test(name);
  return SECRET_NAME.test(name.toLowerCase().replace(/[^a-z]/g, '')) || SECRET_VALUE.test(value);
}
