import type { VNode } from 'preact';
import type { DomainDetail } from '#client';
import { OutsideLink } from './outside-link.js';
import { Notice } from './states.js';
import { Time } from './time.js';

export function OriginNotice({ origin }: Pick<DomainDetail, 'origin'>): VNode | null {
  if (!origin) return null;
  return (
    <Notice tone={origin.stale ? 'warn' : undefined}>
      This is copied from the peer <OutsideLink href={origin.url}>{origin.peer}</OutsideLink>, and not published in this
      registry. The copy last changed <Time at={origin.changed_at} />.
      {origin.stale && ' The peer cannot be read now, so it may be out of date.'}
    </Notice>
  );
}
