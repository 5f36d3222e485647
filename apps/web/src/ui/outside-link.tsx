import type { ComponentChildren, VNode } from 'preact';

const SCHEMES = new Set(['https:', 'http:', 'mailto:']);

/** The only way to link to an address that a team wrote. Any other scheme, such as `javascript:`, stays text. */
export function OutsideLink({ href, children = href }: { href: string; children?: ComponentChildren }): VNode {
  const url = URL.parse(href);
  if (!url || !SCHEMES.has(url.protocol)) return <span>{children}</span>;
  return (
    <a href={url.href} rel="noopener noreferrer nofollow">
      {children}
    </a>
  );
}

/** A domain's `contact`: a mail address, a URL or free text. */
export function Contact({ contact }: { contact: string }): VNode {
  const isMail = /^[\w.+-]+@[\w-]+(?:\.[\w-]+)+$/.test(contact);
  return <OutsideLink href={isMail ? `mailto:${contact}` : contact}>{contact}</OutsideLink>;
}
