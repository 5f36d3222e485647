import type { View } from '#manifest';

export interface RenderContext {
  /** Where links point, since a team's host routes only the discovery paths to the registry. */
  publicUrl: string;
}

/** A discovery format: a pure function of a view, served at one path. */
export interface Format {
  /** From the host's root, with a leading slash. */
  path: string;
  mediaType: string;
  /** Undefined when the format has nothing true to say about this domain. */
  render(view: View, context: RenderContext): string | undefined;
  /** What the registry's own host serves at this path. */
  renderIndex?(views: View[], context: RenderContext): string;
}
