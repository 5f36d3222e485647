import type { McpServer } from '@modelcontextprotocol/server';
import { toResult } from '../tools/definition.js';
import type { Drafts } from './drafts.js';
import { EDIT_DRAFT, editDraft } from './edit-draft.js';
import { GET_DRAFT, getDraft } from './get-draft.js';

export function addDraftTools(mcp: McpServer, drafts: Drafts): void {
  mcp.registerTool('get_draft', GET_DRAFT, async (input) => toResult(await getDraft(drafts, input)));
  mcp.registerTool('edit_draft', EDIT_DRAFT, async (input) => toResult(await editDraft(drafts, input)));
}
