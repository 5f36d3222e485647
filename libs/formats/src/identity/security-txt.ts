import { contactUri, type View } from '#manifest';
import type { Format, RenderContext } from '../format.js';

/** Well under the year that RFC 9116 recommends as the most. */
const MONTHS_VALID = 6;

export const securityTxt = {
  path: '/.well-known/security.txt',
  mediaType: 'text/plain; charset=utf-8',
  render(view: View, { month }: RenderContext): string | undefined {
    const { security = {} } = view;
    const contacts = security.contact ?? [contactUri(view.contact?.trim() ?? '')];
    // A declared moment is served even once it has passed: that is how a reader learns that the rest is stale.
    const expires = security.expires ?? (month && expiryAfter(month));
    if (!contacts[0] || !expires) return undefined;
    const fields = [
      ...contacts.map((contact) => ['Contact', contact]),
      ['Expires', expires],
      ['Encryption', security.encryption],
      ['Acknowledgments', security.acknowledgments],
      ['Preferred-Languages', security.preferred_languages?.join(', ')],
      ['Policy', security.policy],
      ['Hiring', security.hiring],
    ];
    return fields.map(([name, value]) => (value ? `${name}: ${value}\n` : '')).join('');
  },
} satisfies Format;

function expiryAfter(month: Date): string {
  const expiry = new Date(Date.UTC(month.getUTCFullYear(), month.getUTCMonth() + MONTHS_VALID));
  return expiry.toISOString().replace('.000', '');
}
