import { hasCredentials } from '#manifest';

const VERSIONS = /^(?:workspace:|catalog:|(?:npm|jsr):(?:@[\w.-]+\/)?[\w.-]+@?)?(?!\.)[\w .*+^~<>=!|,()-]*$/;
const NAME = /^(?:@[\w.-]+\/)?\w[\w.-]*(?:@|$)/;
const URLS = /:\/\/[^\s"'<>`]+/g;

/**
 * The text if it is a version range. An address or a path is dropped, since it may hold a credential or a user's name.
 */
export function rangeOf(text: string | undefined): string | undefined {
  return text && VERSIONS.test(text) && !/\.(?:tgz|tar|gz|whl|zip)$/.test(text) ? text : undefined;
}

/** Whether it is a package's name, with at most a range after it. */
export function isShareable(dependency: string): boolean {
  const name = NAME.exec(dependency)?.[0];
  return name !== undefined && (name === dependency || rangeOf(dependency.slice(name.length)) !== undefined);
}

/** The offsets of the URLs that hold a credential. Over SSH, `git` is part of the address and not a secret. */
export function credentialedUrlsIn(text: string): number[] {
  return [...text.matchAll(URLS)]
    .filter(([url]) => hasCredentials(`https${url.replace(/^:\/\/git@/, '://')}`))
    .map(({ index }) => index);
}
