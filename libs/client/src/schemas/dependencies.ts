import { z } from 'zod';
import { nextCursor } from './common.js';

const requirement = z.object({
  entry: z.string().describe('The entry that requires, such as `skill:open-port`'),
  requires: z.string().describe('As `requires` spells it, such as `mcp:payments/ledger`'),
  state: z.enum(['ok', 'deprecated', 'missing', 'down']).describe('`missing` also if the caller may not see it'),
  status_reason: z.string().optional().describe('Why the server is down'),
  deprecated: z
    .object({
      reason: z.string().optional(),
      replacement: z.string().optional().describe('What to write in `requires` instead'),
      date: z.string().optional(),
    })
    .optional(),
});
export type Requirement = z.output<typeof requirement>;

const counterpart = z.object({
  org_id: z.string(),
  contact: z.string().optional(),
  peer: z.string().optional().describe('The peer that it is copied from, if it is not published here'),
  requirements: z.array(requirement),
});
/** The other domain, with the requirements between it and the one that was asked about. */
export type Counterpart = z.output<typeof counterpart>;

export const dependentList = z.object({ dependents: z.array(counterpart), next_cursor: nextCursor });
export type DependentList = z.output<typeof dependentList>;

export const dependencyList = z.object({ dependencies: z.array(counterpart) });
export type DependencyList = z.output<typeof dependencyList>;

const cycle = z.object({
  domains: z.array(z.string()),
  entries: z.array(z.string()).describe('Entries that all require each other, directly or not'),
  path: z.array(z.string()).describe('One way round: each requires the next, and the last requires the first'),
});
export type DependencyCycle = z.output<typeof cycle>;

export const dependencyGraph = z.object({
  domains: z.array(z.string()).describe('Those with an edge'),
  edges: z.array(
    z.object({ from: z.string().describe('The domain that requires'), to: z.string(), requirements: z.int() }),
  ),
  cycles: z.array(cycle),
});
export type DependencyGraph = z.output<typeof dependencyGraph>;
