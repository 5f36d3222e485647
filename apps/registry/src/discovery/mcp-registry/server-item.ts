import type { ServerHistory, ServerVersion } from '../../state/catalog/server-history.js';
import { OFFICIAL_META, OWN_META, type ServerItem } from './schemas.js';

const SCHEMA = 'https://static.modelcontextprotocol.io/schemas/2025-12-11/server.schema.json';

export function toItem(orgId: string, history: ServerHistory, version: ServerVersion): ServerItem {
  const { status, statusMessage, statusChangedAt } = history;
  const { publishedAt, updatedAt } = version;
  return {
    server: { $schema: SCHEMA, ...version.json },
    _meta: {
      [OFFICIAL_META]: {
        status,
        statusMessage,
        statusChangedAt,
        publishedAt,
        updatedAt,
        isLatest: version === history.versions[0],
      },
      [OWN_META]: { org_id: orgId, name: history.declaredName, ...version.access, origin: history.origin },
    },
  };
}
