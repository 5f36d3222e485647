import { type AddCommand, group } from './command-list.js';

/** The commands that import nothing of the service, not even lazily, so they can be bundled without it. */
export const CLIENT_COMMANDS: AddCommand[] = [
  ...group('Publish your team', {
    init: ['Write a first library.yaml', async () => (await import('./commands/init.js')).addInit],
    validate: ['Check it and its files', async () => (await import('./commands/validate.js')).addValidate],
    diff: ['See what publishing would change', async () => (await import('./commands/diff.js')).addDiff],
    publish: ['Make it the live revision', async () => (await import('./commands/publish.js')).addPublish],
    ci: ['Diff or publish from a CI job', async () => (await import('./commands/ci.js')).addCi],
    history: ['List the revisions', async () => (await import('./commands/history.js')).addHistory],
    rollback: ['Go back to an earlier revision', async () => (await import('./commands/rollback.js')).addRollback],
    compile: ['Print its document, or write a site', async () => (await import('./commands/compile.js')).addCompile],
    dns: ['Print its DNS records', async () => (await import('./commands/dns.js')).addDns],
  }),
  ...group('Find and use what teams offer', {
    search: ['Find a tool, skill, doc or API', async () => (await import('./commands/search.js')).addSearch],
    discover: ['Show what one team offers', async () => (await import('./commands/discover.js')).addDiscover],
    call: ['Call a tool or an API operation', async () => (await import('./commands/call.js')).addCall],
    connect: [
      'Set up Claude, VS Code, Cursor or Codex',
      async () => (await import('./commands/connect.js')).addConnect,
    ],
    install: ['Install skills, agents and prompts', async () => (await import('./commands/install.js')).addInstall],
    mcp: ['Serve the registry over stdio', async () => (await import('./commands/mcp.js')).addMcp],
  }),
  ...group('Check what is running', {
    doctor: ['Find what is wrong with a host', async () => (await import('./commands/doctor.js')).addDoctor],
    status: ['Show what is up, down or drifting', async () => (await import('./commands/status.js')).addStatus],
    uptime: ["Show a server's last week", async () => (await import('./commands/uptime.js')).addUptime],
    accept: ["Accept a server's changed tools", async () => (await import('./commands/accept.js')).addAccept],
    scan: ["Check a team's catalog and docs", async () => (await import('./commands/scan.js')).addScan],
    dependents: ['Show who relies on a team', async () => (await import('./commands/dependents.js')).addDependents],
  }),
  ...group('Work with others', {
    propose: [
      'Ask another team for something',
      async () => (await import('./proposals/proposal-commands.js')).addPropose,
    ],
    proposal: [
      'Read and answer proposals',
      async () => (await import('./proposals/proposal-commands.js')).addProposalGroup,
    ],
    message: ['Send and read messages', async () => (await import('./proposals/message-commands.js')).addMessage],
    conversation: [
      'Export or share a conversation',
      async () => (await import('./proposals/conversation-commands.js')).addConversation,
    ],
    draft: ['Edit entries before they go live', async () => (await import('./commands/draft.js')).addDraft],
    approval: ["Review another person's publish", async () => (await import('./drafts/approval.js')).addApproval],
  }),
  ...group('Sign in', {
    login: ['Log in with your identity provider', async () => (await import('./commands/login.js')).addLogin],
    logout: ['Forget that login', async () => (await import('./commands/logout.js')).addLogout],
    whoami: ['Show your rights, and why', async () => (await import('./commands/whoami.js')).addWhoami],
  }),
  ...group('Administer a registry', {
    domain: ['Teams, hosts and trusted publishers', async () => (await import('./commands/domain.js')).addDomain],
    token: ['API tokens', async () => (await import('./commands/token.js')).addToken],
    webhook: ['Webhooks for changes', async () => (await import('./commands/webhook.js')).addWebhook],
    peer: ['Other catalogs to follow', async () => (await import('./commands/peer.js')).addPeer],
    key: ['Keys that sign documents', async () => (await import('./commands/key.js')).addKey],
    audit: ['The log of writes', async () => (await import('./commands/audit.js')).addAudit],
  }),
];
