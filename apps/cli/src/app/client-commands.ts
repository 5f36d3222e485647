import { type AddCommand, group } from './command-list.js';

/** The commands that import nothing of the service, not even lazily, so they can be bundled without it. */
export const CLIENT_COMMANDS: AddCommand[] = [
  ...group('Publish your team', {
    init: ['Write a first library.yaml', async () => (await import('../publish/init/init.command.js')).addInit],
    validate: [
      'Check it and its files',
      async () => (await import('../publish/validate/validate.command.js')).addValidate,
    ],
    diff: ['See what publishing would change', async () => (await import('../publish/diff.command.js')).addDiff],
    publish: ['Make it the live revision', async () => (await import('../publish/publish.command.js')).addPublish],
    ci: ['Diff or publish from a CI job', async () => (await import('../publish/ci/ci.command.js')).addCi],
    history: ['List the revisions', async () => (await import('../publish/history.command.js')).addHistory],
    rollback: [
      'Go back to an earlier revision',
      async () => (await import('../publish/rollback.command.js')).addRollback,
    ],
    compile: [
      'Print its document, or write a site',
      async () => (await import('../publish/compile/compile.command.js')).addCompile,
    ],
    dns: ['Print its DNS records', async () => (await import('../publish/dns.command.js')).addDns],
  }),
  ...group('Find and use what teams offer', {
    search: ['Find a tool, skill, doc or API', async () => (await import('../use/search/search.command.js')).addSearch],
    discover: [
      'Show what one team offers',
      async () => (await import('../use/discover/discover.command.js')).addDiscover,
    ],
    call: ['Call a tool or an API operation', async () => (await import('../use/call/call.command.js')).addCall],
    connect: [
      'Set up Claude, VS Code, Cursor or Codex',
      async () => (await import('../use/connect/connect.command.js')).addConnect,
    ],
    install: [
      'Install skills, agents and prompts',
      async () => (await import('../use/install/install.command.js')).addInstall,
    ],
    mcp: ['Serve the registry over stdio', async () => (await import('../use/mcp/mcp.command.js')).addMcp],
  }),
  ...group('Check what is running', {
    doctor: [
      'Find what is wrong with a host',
      async () => (await import('../check/doctor/doctor.command.js')).addDoctor,
    ],
    status: [
      'Show what is up, down or drifting',
      async () => (await import('../check/status/status.command.js')).addStatus,
    ],
    uptime: ["Show a server's last week", async () => (await import('../check/uptime.command.js')).addUptime],
    accept: ["Accept a server's changed tools", async () => (await import('../check/accept.command.js')).addAccept],
    scan: ["Check a team's catalog and docs", async () => (await import('../check/scan/scan.command.js')).addScan],
    dependents: [
      'Show who relies on a team',
      async () => (await import('../check/dependents.command.js')).addDependents,
    ],
  }),
  ...group('Work with others', {
    propose: [
      'Ask another team for something',
      async () => (await import('../collaborate/proposals/proposal.command.js')).addPropose,
    ],
    proposal: [
      'Read and answer proposals',
      async () => (await import('../collaborate/proposals/proposal.command.js')).addProposalGroup,
    ],
    message: [
      'Send and read messages',
      async () => (await import('../collaborate/proposals/message.command.js')).addMessage,
    ],
    conversation: [
      'Export or share a conversation',
      async () => (await import('../collaborate/proposals/conversation.command.js')).addConversation,
    ],
    draft: [
      'Edit entries before they go live',
      async () => (await import('../collaborate/drafts/draft.command.js')).addDraft,
    ],
    approval: [
      "Review another person's publish",
      async () => (await import('../collaborate/drafts/approval.command.js')).addApproval,
    ],
  }),
  ...group('Sign in', {
    login: ['Log in with your identity provider', async () => (await import('../sign-in/login.command.js')).addLogin],
    logout: ['Forget that login', async () => (await import('../sign-in/logout.command.js')).addLogout],
    whoami: ['Show your rights, and why', async () => (await import('../sign-in/whoami.command.js')).addWhoami],
  }),
  ...group('Administer a registry', {
    domain: ['Teams, hosts and trusted publishers', async () => (await import('../admin/domain.command.js')).addDomain],
    token: ['API tokens', async () => (await import('../admin/token.command.js')).addToken],
    webhook: ['Webhooks for changes', async () => (await import('../admin/webhook.command.js')).addWebhook],
    peer: ['Other catalogs to follow', async () => (await import('../admin/peer.command.js')).addPeer],
    key: ['Keys that sign documents', async () => (await import('../admin/key.command.js')).addKey],
    audit: ['The log of writes', async () => (await import('../admin/audit.command.js')).addAudit],
  }),
];
