import type { VNode } from 'preact';
import { Facts } from '../ui/facts.js';
import { Contact, OutsideLink } from '../ui/outside-link.js';
import type { CapabilityContext } from './capability-context.js';

export function About({ context: { capability, domain, entry, server } }: { context: CapabilityContext }): VNode {
  const { id, kind, uri, mime_type, version, tags, source_url } = capability;
  const a2a = entry?.kind === 'agent' ? entry.a2a : undefined;
  const endpoint = server?.endpoint ?? a2a?.endpoint;
  const protocol = a2a ? `A2A ${a2a.protocol_versions.join(', ')} over ${a2a.transport}` : server?.protocol_version;
  return (
    <Facts
      of={{
        Id: <code>{id}</code>,
        Title: kind === 'server' && server?.title,
        URI: kind === 'resource' && uri && <code>{uri}</code>,
        'Media type': mime_type,
        Endpoint: endpoint && <code>{endpoint}</code>,
        Fallbacks: server?.fallback_endpoints,
        Protocol: protocol,
        Transport: server?.transport && 'HTTP+SSE',
        'Token issuer': a2a?.issuer,
        'API key header': a2a?.api_key_header,
        Version: version ?? server?.version ?? a2a?.version,
        Source: source_url && <OutsideLink href={source_url} />,
        Tags: tags,
        Contact: domain.contact && <Contact contact={domain.contact} />,
      }}
    />
  );
}
