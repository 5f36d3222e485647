import { percentDecoded } from '#manifest';

/** A file or folder in a remote repository. */
export interface GitSource {
  /** What git is given. */
  url: string;
  id: string;
  /** Absent if `path` starts with it: a web address does not say where a name such as `release/2` ends. */
  ref?: string;
  path: string;
}

const PAGES = [
  /^(.+?)\/-\/(?:blob|tree|raw)\/(.+)$/, // GitLab
  /^([^/]+\/[^/]+)\/(?:raw|src)\/(?:branch|tag|commit)\/(.+)$/, // Gitea and Forgejo
  /^([^/]+\/[^/]+)\/(?:blob|tree|raw)\/(.+)$/, // GitHub
];
const BITBUCKET_PAGE = /^([^/]+\/[^/]+)\/src\/(.+)$/;
const RAW_GITHUB_PAGE = /^([^/]+\/[^/]+)\/(.+)$/;
const FORGES = ['github.com', 'gitlab.com', 'bitbucket.org', 'codeberg.org'];

/** Undefined for an address that is not git's, such as a docs site. */
export function parseGitSource(text: string): GitSource | undefined {
  const parts = /^(git@\w[\w.-]*:|[a-z+]+:\/\/(?:git@)?[\w[][^/?#]*\/)([^?#]+)(?:\?([^#]*))?(?:#(.*))?$/i.exec(text);
  if (!parts) return undefined;
  const [, start = '', rest = '', query, fragment] = parts;
  const origin = start.replace(/^git\+/i, '').replace(/^\w+:\/\//, (scheme) => scheme.toLowerCase());
  const isWeb = /^https?:/i.test(start);
  const host = isWeb ? (URL.parse(origin)?.hostname ?? '') : '';

  const isRaw = host === 'raw.githubusercontent.com';
  const patterns = isRaw ? [RAW_GITHUB_PAGE] : host === 'bitbucket.org' ? [BITBUCKET_PAGE, ...PAGES] : PAGES;
  const page = isWeb && !rest.includes('//') ? patterns.map((pattern) => pattern.exec(rest)).find(Boolean) : undefined;
  if (page) {
    const url = `${isRaw ? 'https://github.com/' : origin}${page[1]!.replace(/\.git$/, '')}.git`;
    return { url, id: repositoryId(url), path: percentDecoded(page[2]!).replace(/^refs\/(?:heads|tags)\//, '') };
  }

  const [repository = '', ...inner] = rest.replace(/\/$/, '').split('//');
  const isProject = FORGES.includes(host) && repository.split('/').length === 2;
  if (isWeb && !isProject && !repository.endsWith('.git')) return undefined;
  const url = origin + repository;
  const ref = percentDecoded(fragment ?? '') || new URLSearchParams(query).get('ref') || 'HEAD';
  // On a project's page, the fragment is a heading of its README.
  const isPage = isWeb && inner.length === 0 && !repository.endsWith('.git') && fragment === 'readme';
  return { url, id: repositoryId(url), ref: isPage ? 'HEAD' : ref, path: percentDecoded(inner.join('/')) };
}

/** The same for a repository's web, SSH and git addresses. */
export function repositoryId(url: string): string {
  const bare = url.replace(/^[\w+]+:\/\/(?:[^/]*@)?([^/]*?)(?::\d+)?\//, '$1/').replace(/^[^/@]*@([^/:]*):\/?/, '$1/');
  return bare.replace(/(?:\.git)?\/?$/, '').toLowerCase();
}

/** The paths that a source may mean while its ref is not known, the likeliest first. */
export function possiblePaths({ ref, path }: GitSource): string[] {
  if (ref !== undefined) return [path];
  const segments = path.split('/').filter(Boolean);
  // The root only if nothing follows, or a path that is gone would stand for the whole repository.
  if (segments.length === 1) return [''];
  return segments.slice(1, MAX_REF_SEGMENTS + 1).map((_, index) => segments.slice(index + 1).join('/'));
}

export const MAX_REF_SEGMENTS = 16;
