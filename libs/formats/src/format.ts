import type { HostedFile, View } from '#manifest';

export interface RenderContext {
  /** Where links point, since a team's host routes only the discovery paths to the registry. */
  publicUrl: string;
  /** Set for `compile --out`: `publicUrl` serves one domain's files, and has no API. */
  isStaticSite?: boolean;
  /** The first moment of the present month, in UTC. A finer clock would keep changing documents and their ETags. */
  month?: Date;
  /** Set when the view is served to a caller with a credential. */
  isAuthenticated?: boolean;
  /** What the format's `negotiation` made of the request. A static site has none. */
  choice?: string;
}

/** Lets one request header choose among a path's documents. */
export interface Negotiation {
  header: string;
  /** Gives one of a few values, since each is cached apart. An absent header is empty. */
  choose(value: string): string;
}

/** A discovery format: a pure function of a view, served at one path. */
export interface Format {
  /** From the host's root, with a leading slash. */
  path: string;
  mediaType: string;
  /** Older paths, which redirect here. */
  formerPaths?: string[];
  /** The query parameters that `render` reads. A static site is rendered without them. */
  parameters?: string[];
  negotiation?: Negotiation;
  /**
   * Sent besides the usual ones, or instead of those of the same name. Names are lower case, and `cache-control` is
   * for anonymous callers only. There is no view for what `renderIndex` gave.
   */
  headers?(context: RenderContext, text: string, view?: View): Record<string, string>;
  /** Undefined when the domain has nothing for this format, which is then not served. It may throw a `BadQuery`. */
  render(view: View, context: RenderContext, query?: URLSearchParams): string | undefined;
  /** What the registry's own host serves at this path. */
  renderIndex?(views: View[], context: RenderContext): string | undefined;
}

/** A format with one document for each of many things, all under one path. */
export interface FormatFolder {
  /** From the host's root, with a slash at each end. */
  prefix: string;
  /** Whether clients ask the team's own host for it. Otherwise they only follow links, which lead to the registry. */
  atTeamHost: boolean;
  /** Applies to its text documents. Hosted files always get the registry's own headers. */
  headers?: Format['headers'];
  negotiation?: Negotiation;
  /** Every name that `render` accepts. A name is the path after the prefix, without escapes. */
  names(view: View): string[];
  render(view: View, context: RenderContext, name: string): FolderItem | undefined;
}

export type FolderItem = { text: string; mediaType: string } | { file: HostedFile };

export class BadQuery extends Error {}

export function monthOf(moment: Date): Date {
  return new Date(Date.UTC(moment.getUTCFullYear(), moment.getUTCMonth()));
}
