import type { VNode } from 'preact';
import { MCP_CLIENT_NAMES, MCP_CLIENTS, type McpClientFormat, type McpClientName } from '#client';
import { useParameters } from '../data/use-parameters.js';
import type { Server } from '../ids.js';
import { REGISTRY_URL } from '../paths.js';
import { CodeBlock } from '../ui/code-block.js';
import { CommandLineHint } from '../ui/command-line-hint.js';
import { Section } from '../ui/page.js';
import { Notice } from '../ui/states.js';
import { Tabs } from '../ui/tabs.js';
import { unusableReasonOf, planSetup } from './setup-plan.js';

interface SetupProps {
  orgId: string;
  server: Server;
}

export function ClientSetup(props: SetupProps): VNode {
  const { values, pathWith } = useParameters();
  const chosen = MCP_CLIENT_NAMES.find((name) => name === values.client) ?? MCP_CLIENT_NAMES[0];
  const tabs = MCP_CLIENT_NAMES.map((client) => ({
    label: MCP_CLIENTS[client].title,
    href: pathWith({ client }),
    isCurrent: client === chosen,
  }));
  const unusableReason = unusableReasonOf(props.server);
  return (
    <Section title="Set up a client">
      {unusableReason ? (
        <Notice>{unusableReason}</Notice>
      ) : (
        <>
          <Tabs label="Client" tabs={tabs} replace />
          <Steps {...props} clientName={chosen} />
        </>
      )}
    </Section>
  );
}

function Steps({ orgId, server, clientName }: SetupProps & { clientName: McpClientName }): VNode {
  const client = MCP_CLIENTS[clientName];
  const { config, command, bridgeReason } = planSetup(clientName, REGISTRY_URL, orgId, server);
  return (
    <>
      <p>
        Add this to <ConfigFile client={client} />, and restart {client.title}.
      </p>
      <CodeBlock label={`${client.title} configuration`} code={config} />
      {bridgeReason && (
        <p class="muted">
          {bridgeReason}, so this goes through <code>frontdesk mcp</code>, which must be on your <code>PATH</code>.
          {server.visibility !== 'public' && (
            <>
              {' '}
              To find the server it needs your <code>frontdesk login</code>, or <code>--token-file</code> below.
            </>
          )}
        </p>
      )}
      {server.auth_required.length > 0 && (
        <CredentialNote endpoint={server.endpoint!} isLocal={bridgeReason !== undefined} />
      )}
      <p>Or let the command line add it, and leave the rest of the file as it is:</p>
      <CodeBlock label="connect command" code={command} />
      <CommandLineHint />
    </>
  );
}

function ConfigFile({ client: { defaultScope, projectFile, userPath } }: { client: McpClientFormat }): VNode {
  if (defaultScope === 'project')
    return (
      <>
        <code>{projectFile}</code> in your project
      </>
    );
  if (userPath.folder === 'home') return <code>~/{userPath.path}</code>;
  return (
    <>
      <code>{userPath.path}</code> in <code>~/Library/Application Support</code> (macOS), <code>%APPDATA%</code>{' '}
      (Windows) or <code>~/.config</code> (Linux)
    </>
  );
}

function CredentialNote({ endpoint, isLocal }: { endpoint: string; isLocal: boolean }): VNode {
  return isLocal ? (
    <p class="muted">
      Put your credentials for <code>{new URL(endpoint).origin}</code> in{' '}
      <code>~/.config/frontdesk/credentials.yaml</code>. <code>frontdesk call --help</code> shows how.
    </p>
  ) : (
    <p class="muted">
      The server asks for credentials. Sign in from the client, or add <code>--token-env VARIABLE</code> to the command
      below to send a bearer token.
    </p>
  );
}
