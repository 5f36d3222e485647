import { type ComponentChild, Fragment, type VNode } from 'preact';
import { Names } from './names.js';

/** Each label with its value, or its list of names. One with neither is left out. */
export function Facts({ of }: { of: Record<string, ComponentChild | string[]> }): VNode | null {
  const given = Object.entries(of).filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value));
  if (given.length === 0) return null;
  return (
    <dl class="facts">
      {given.map(([label, value]) => (
        <Fragment key={label}>
          <dt>{label}</dt>
          <dd>{Array.isArray(value) ? <Names names={value} /> : value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}
