export interface Table {
  name: string;
  /** A column that only counts rows. It is left out, and an import numbers the rows again in the same order. */
  counter?: string;
}

/**
 * What an export holds, each table after those that it refers to. Columns are read from the database, so a new one
 * needs nothing here, but it must have a default or allow null, for the files of earlier releases.
 */
export const EXPORTED_TABLES: Table[] = [
  { name: 'domains' },
  { name: 'host_grants' },
  { name: 'revisions' },
  { name: 'files' },
  { name: 'server_histories' },
  { name: 'requirements', counter: 'id' },
  { name: 'api_tokens' },
  { name: 'trusted_publishers' },
  { name: 'config_map_syncs' },
  { name: 'observations' },
  { name: 'uptime_hours' },
  { name: 'webhooks' },
  { name: 'webhook_deliveries', counter: 'id' },
  { name: 'peers' },
  { name: 'peer_domains' },
  { name: 'signing_keys' },
  { name: 'conversations' },
  { name: 'messages' },
  { name: 'proposals' },
  { name: 'drafts' },
  { name: 'approvals' },
  { name: 'audit_events', counter: 'id' },
  { name: 'changes', counter: 'seq' },
];

/** Tables that a registry rebuilds by itself, and so are not exported. The job queue is rebuilt too. */
export const DERIVED_TABLES: string[] = [
  'applied_config',
  '_prisma_migrations',
  'change_head',
  'embeddings',
  'mcp_streams',
  'mcp_replies',
];
