import type { Identity, Section } from '#manifest';
import type { Hit } from './finding.js';
import type { Layers } from './text/layers.js';

export type Glossary = NonNullable<Identity['glossary']>;

/**
 * What a text is for. A `description` is what a search finds an entry by, a `field` is any other text of the catalog,
 * and `data` is a script or a spec.
 */
export type Role = 'page' | 'instructions' | 'description' | 'field' | 'data';

/** What a rule reads. */
export interface Passage extends Layers {
  text: string;
  role: Role;
  /** For a description: the name of what it describes. */
  name?: string;
  sections?: Section[];
  glossary: Glossary;
}

/** Lazy, so that the hits of a hostile text are never all in memory. */
export type Rule = (passage: Passage) => Iterable<Hit>;
