import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { Counterpart, DependencyGraph, DependencyList, DependentList, PageQuery } from '#client/schemas';
import type { Caller } from '#manifest';
import { toPage } from '../../platform/http/paging.js';
import { Catalog } from '../../state/catalog/catalog.js';
import { refusalOfView } from '../../state/catalog/refusal-of-view.js';
import { cyclesThrough } from './cycles.js';
import { type Outlines, requirementOf } from './outline.js';
import { RequirementIndex } from './requirement-index.js';

/** Answers who requires what, from memory and from the caller's views alone. */
@Injectable()
export class DependencyReports {
  private readonly graphs = new LRUCache<string, DependencyGraph>({ max: 8 });

  constructor(
    private readonly catalog: Catalog,
    private readonly index: RequirementIndex,
  ) {}

  dependents(caller: Caller, orgId: string, { cursor = '', limit }: PageQuery): DependentList {
    const outlines = this.outlinesAbout(caller, orgId);
    const found: Counterpart[] = [];
    for (const org_id of this.index.requirersOf(orgId)) {
      if (found.length > limit) break;
      const outline = org_id > cursor ? outlines(org_id) : undefined;
      const requirements = (outline?.foreign.get(orgId) ?? [])
        .map(({ entry, target }) => requirementOf(entry, target, outlines))
        .filter(({ state }) => state !== 'missing');
      if (requirements.length > 0) found.push({ org_id, contact: outline?.contact, peer: outline?.peer, requirements });
    }
    const { items, next_cursor } = toPage(found, limit, ({ org_id }) => org_id);
    return { dependents: items, next_cursor };
  }

  dependencies(caller: Caller, orgId: string): DependencyList {
    const outlines = this.outlinesAbout(caller, orgId);
    const { foreign } = outlines(orgId)!;
    const dependencies = [...foreign.keys()].toSorted().map((org_id) => ({
      org_id,
      contact: outlines(org_id)?.contact,
      peer: outlines(org_id)?.peer,
      requirements: foreign.get(org_id)!.map(({ entry, target }) => requirementOf(entry, target, outlines)),
    }));
    return { dependencies };
  }

  /** The graph is cached until the catalog changes, because it is the one answer that reads every requirement. */
  graph(caller: Caller): DependencyGraph {
    const key = JSON.stringify([this.catalog.version, caller.scopes, caller.groups, caller.hasCertificateAndToken]);
    const graph = this.graphs.get(key) ?? this.drawGraph(caller);
    this.graphs.set(key, graph);
    return graph;
  }

  private drawGraph(caller: Caller): DependencyGraph {
    const outlines = this.index.outlinesFor(caller);
    const requirers = this.index.requirers();
    const edges = requirers.flatMap((from) =>
      [...(outlines(from)?.foreign ?? [])].flatMap(([to, links]) => {
        const requirements = links.filter(({ target }) => outlines(to)?.entries.has(target.reference)).length;
        return requirements > 0 ? { from, to, requirements } : [];
      }),
    );
    const domains = [...new Set(edges.flatMap(({ from, to }) => [from, to]))].toSorted();
    return { domains, edges, cycles: cyclesThrough(requirers, outlines) };
  }

  private outlinesAbout(caller: Caller, orgId: string): Outlines {
    const outlines = this.index.outlinesFor(caller);
    if (!outlines(orgId)) throw refusalOfView(this.catalog, caller, orgId);
    return outlines;
  }
}
