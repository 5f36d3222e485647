/** A file that the registry stores. Its bytes are kept apart from the manifest, by digest. */
export interface HostedFile {
  /** From the entry's own folder, so it says nothing of the repository around it. */
  path: string;
  /** `sha256:` and 64 hex digits. */
  digest: string;
  size: number;
  /** The file that the entry names, such as a `SKILL.md` or a spec. A docs folder has none. */
  main?: true;
  /** On a spec that is listed under `versions`: its key there. */
  version?: string;
  executable?: true;
}

/**
 * What was read from an entry's files when it was published. It is an outline: long text stays in the files, and is
 * found by offsets into their decoded text.
 */
export type Content = Instructions | Docs | Api | Components | Package;

/** Of a skill, an agent or a prompt. */
export interface Instructions {
  type: 'instructions';
  /** As the main file's front matter has them. */
  name?: string;
  description?: string;
  /** Where the main file's text starts, after its front matter. */
  start: number;
  /** A `.tar.gz` of a skill that has several files. */
  archive?: HostedFile;
}

export interface Docs {
  type: 'docs';
  /** In reading order. */
  pages: Page[];
}

export interface Page {
  /** Its file. */
  path: string;
  title: string;
  description?: string;
  tags?: string[];
  /** Where its text starts, after its front matter. */
  start: number;
  /** Every heading but the one that gives the title. */
  sections: Section[];
}

export interface Section {
  /** Unique within its page. */
  anchor: string;
  heading: string;
  level: number;
  /** Where its heading starts. Its own text ends at the next section, or with the file. */
  start: number;
}

export interface Api {
  type: 'api';
  /** Newest first, and never empty. */
  versions: ApiVersion[];
}

export interface ApiVersion {
  version: string;
  title: string;
  description?: string;
  /** The path of the team's own file. */
  spec: string;
  /** The spec as one JSON document, with the files that it refers to folded in. */
  resolved: HostedFile;
  /** Absolute base URLs. */
  servers: string[];
  operations: Operation[];
}

export interface Operation {
  /** Unique within its version, and made of letters, digits, `.`, `_` and `-`. */
  id: string;
  /** Upper case. */
  method: string;
  path: string;
  summary?: string;
  description?: string;
  tags?: string[];
  deprecated?: true;
  /** The names of its parameters and of its body's top-level properties. */
  inputs?: string[];
  /** Those of them that a caller must give. */
  required?: string[];
}

export interface Components {
  type: 'components';
  components: Component[];
}

export interface Component {
  /** Unique within its registry. */
  name: string;
  description?: string;
  tags?: string[];
  deprecated?: true;
  props?: { name: string; type?: string; description?: string; required?: true; default?: string }[];
  /** The choices of each variant, such as `size: [sm, lg]`. */
  variants?: Record<string, string[]>;
  /** Code samples. */
  usage?: string[];
  dependencies?: string[];
}

export interface Package {
  type: 'package';
  /** Such as `npm` or `pypi`. */
  ecosystem: string;
  name: string;
  description?: string;
  version?: string;
  /** Newest first: the present one, and those of its changelog. */
  versions: string[];
  license?: string;
  keywords?: string[];
  dependencies: { name: string; range?: string; scope: 'runtime' | 'peer' | 'optional' | 'dev' }[];
  /** The path of its README. */
  readme?: string;
}
