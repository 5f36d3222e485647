import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import type { SearchResult } from '#client';
import { idOf } from '../ids.js';
import { capabilityPath } from '../paths.js';
import { Badge, StatusBadge } from '../ui/badges.js';
import { kindName } from '../ui/words.js';
import { piecesOf } from './matches.js';

export function ResultRow({ result, terms }: { result: SearchResult; terms: string[] }): VNode {
  const { kind, org_id, server, entry, name, status, status_reason, deprecated, origin } = result;
  const text = result.snippet ?? result.description;
  const holder = kind === 'server' ? undefined : (server ?? entry);
  return (
    <li class="result">
      <div class="row">
        <Link href={resultPath(result)} data-result>
          <Marked text={name} terms={terms} />
        </Link>
        <Badge tone="accent">{kind === 'result' ? 'live answer' : kindName(kind)}</Badge>
        {status && status !== 'unknown' && <StatusBadge status={status} reason={status_reason} />}
        {deprecated && <Badge tone="warn">deprecated</Badge>}
        {origin && <Badge>from {origin.peer}</Badge>}
        {kind !== 'domain' && <span class="place muted small">{holder ? `${org_id} / ${holder}` : org_id}</span>}
      </div>
      {text && (
        <p class="muted clamp">
          <Marked text={text} terms={terms} />
        </p>
      )}
    </li>
  );
}

/** A server's live answer has no page, so it leads to the server. */
export function resultPath({ id, source, org_id, server = '' }: SearchResult): string {
  return capabilityPath(source === 'live' ? idOf('server', org_id, server) : id);
}

function Marked({ text, terms }: { text: string; terms: string[] }): VNode {
  return <>{piecesOf(text, terms).map((piece) => (piece.isMatch ? <mark>{piece.text}</mark> : piece.text))}</>;
}
