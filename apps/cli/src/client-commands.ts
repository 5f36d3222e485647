import { addAccept } from './commands/accept.js';
import { addAudit } from './commands/audit.js';
import { addCall } from './commands/call.js';
import { addCi } from './commands/ci.js';
import { addCompile } from './commands/compile.js';
import { addConnect } from './commands/connect.js';
import { addDiff } from './commands/diff.js';
import { addDiscover } from './commands/discover.js';
import { addDns } from './commands/dns.js';
import { addDomain } from './commands/domain.js';
import { addHistory } from './commands/history.js';
import { addInit } from './commands/init.js';
import { addInstall } from './commands/install.js';
import { addLogin } from './commands/login.js';
import { addLogout } from './commands/logout.js';
import { addMcp } from './commands/mcp.js';
import { addPublish } from './commands/publish.js';
import { addRollback } from './commands/rollback.js';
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
];
