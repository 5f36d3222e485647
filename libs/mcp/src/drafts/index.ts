import type { McpServer } from '@modelcontextprotocol/server';
import type { FrontdeskClient } from '#client';

export function addDraftTools(_mcp: McpServer, _drafts: FrontdeskClient['drafts']): void {}
