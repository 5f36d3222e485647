import type { ChangeEvent } from '#client';
import { deprecationText } from '../../shared/lookup.js';
import { shortTime } from '../../shared/terminal/layout.js';
import { driftText } from '../../shared/terminal/status-lines.js';

export function eventLines(event: ChangeEvent): string[] {
  return describe(event).map((text) => `${shortTime(event.timestamp)}  ${event.data.org_id}${text}`);
}

/** The text that follows the domain's id on each line. The id is empty for a peer's event. */
function describe({ type, data }: ChangeEvent): string[] {
  switch (type) {
    case 'domain.published':
      return [` published revision ${data.revision}`];
    case 'domain.retired':
      return [' was retired'];
    case 'entry.deprecated': {
      const tool = data.tool === undefined ? '' : `the tool ${data.tool} of `;
      const advice = [data.reason, data.replacement && `Use ${data.replacement}.`].filter(Boolean).join(' ');
      return [` deprecated ${tool}${data.kind} ${data.name}${advice && `: ${advice}`}`];
    }
    case 'server.status': {
      const reason = data.status_reason && data.status_reason !== 'using_fallback' ? ` (${data.status_reason})` : '';
      const fallback = data.fallback_endpoint ? ` at its fallback ${data.fallback_endpoint}` : '';
      const before = data.previous_status === data.status ? '' : `, was ${data.previous_status}`;
      return [`/${data.server} is ${data.status}${reason}${fallback}${before}`];
    }
    case 'server.drift':
      return [
        ...data.found.map((drift) => `/${data.server} has drift, ${driftText(drift)}`),
        ...data.resolved.map((drift) => `/${data.server} no longer has ${driftText(drift)}`),
      ];
    case 'dependency.deprecated': {
      const tool = data.tool === undefined ? 'which' : `whose tool ${data.tool}`;
      return [` ${data.entry} requires ${data.requires}, ${tool} is ${deprecationText(data)}`];
    }
    case 'dependency.removed':
      return [` ${data.entry} requires ${data.requires}, which was removed`];
    case 'dependency.down':
      return [
        ` ${data.entry} requires ${data.requires}, which is down${data.status_reason ? ` (${data.status_reason})` : ''}`,
      ];
    case 'dependency.up':
      return [` ${data.entry} requires ${data.requires}, which is up again`];
    case 'proposal.changed':
      return [` has proposal ${data.proposal} from ${data.from}, which is ${data.status}`];
    case 'conversation.changed':
      return [` has conversation ${data.conversation} with ${data.from} at turn ${data.turn}`];
    case 'approval.changed':
      return [` has approval ${data.approval}, which is ${data.status}`];
    case 'peer.status':
      return [`The peer ${data.peer} is ${data.status}`];
    default:
      // A newer registry may have more types.
      return [` ${type}`];
  }
}
