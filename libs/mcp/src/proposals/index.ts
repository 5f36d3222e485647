import type { McpServer } from '@modelcontextprotocol/server';
import type { FrontdeskClient } from '#client';

export function addProposalTools(_mcp: McpServer, _proposals: FrontdeskClient['proposals']): void {}
