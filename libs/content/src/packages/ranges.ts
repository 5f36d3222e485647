const VERSIONS = /^(?:workspace:|catalog:|(?:npm|jsr):(?:@[\w.-]+\/)?[\w.-]+@?)?(?!\.)[\w .*+^~<>=!|,()-]*$/;
const NAME = /^(?:@[\w.-]+\/)?\w[\w.-]*(?:@|$)/;
const URLS = /:\/\/[^\s"'<>`]+/g;
const SECRET_PARAMETER = /[?&#;][\w-]{0,30}(?:token|secret|password|key|signature|sig|auth)=[^&]/i;

/** Only versions pass. An address or a path may hold a credential or a user's name. */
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
    .filter(([url]) => /^:\/\/(?!git@)[^/?#]*@/.test(url) || SECRET_PARAMETER.test(url))
    .map(({ index }) => index);
}
