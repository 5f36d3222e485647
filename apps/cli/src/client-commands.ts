import { addAccept } from './commands/accept.js';
import { addAudit } from './commands/audit.js';
import { addCall } from './commands/call.js';
import { addCi } from './commands/ci.js';
import { addCompile } from './commands/compile.js';
import { addConnect } from './commands/connect.js';
import { addDependents } from './commands/dependents.js';
import { addDiff } from './commands/diff.js';
import { addDiscover } from './commands/discover.js';
import { addDns } from './commands/dns.js';
import { addDomain } from './commands/domain.js';
import { addDraft } from './commands/draft.js';
import { addHistory } from './commands/history.js';
import { addInit } from './commands/init.js';
import { addInstall } from './commands/install.js';
import { addKey } from './commands/key.js';
import { addLogin } from './commands/login.js';
import { addLogout } from './commands/logout.js';
import { addMcp } from './commands/mcp.js';
import { addPeer } from './commands/peer.js';
import { addProposal } from './commands/proposal.js';
import { addPublish } from './commands/publish.js';
import { addRollback } from './commands/rollback.js';
import { addScan } from './commands/scan.js';
import { addSearch } from './commands/search.js';
import { addStatus } from './commands/status.js';
import { addToken } from './commands/token.js';
import { addUptime } from './commands/uptime.js';
import { addValidate } from './commands/validate.js';
import { addWebhook } from './commands/webhook.js';
import { addWhoami } from './commands/whoami.js';
import type { AddCommand } from './program.js';

/** The commands that import nothing of the service, not even lazily, so they can be bundled without it. */
export const CLIENT_COMMANDS: AddCommand[] = [
  addInit,
  addValidate,
  addCompile,
  addDiff,
  addPublish,
  addCi,
  addHistory,
  addRollback,
  addDomain,
  addToken,
  addWebhook,
  addPeer,
  addKey,
  addAudit,
  addLogin,
  addLogout,
  addWhoami,
  addDiscover,
  addDns,
  addSearch,
  addCall,
  addConnect,
  addInstall,
  addMcp,
  addStatus,
  addAccept,
  addUptime,
  addDependents,
  addProposal,
  addScan,
  addDraft,
];
