import type { VNode } from 'preact';
import { Field } from '../ui/field.js';
import { linesIn, wordsIn } from './form-values.js';

/** The scopes and groups of a token, a webhook or a restricted peer. `hint` is about the scopes. */
export function RightsFields({ scopes, hint }: { scopes?: string; hint: string }): VNode {
  return (
    <>
      <Field label="Scopes" hint={hint}>
        <input name="scopes" defaultValue={scopes} autocapitalize="off" />
      </Field>
      <Field label="Groups" hint="Optional. One on each line.">
        <textarea name="groups" rows={2} autocapitalize="off" />
      </Field>
    </>
  );
}

export function rightsIn(form: FormData): { scopes: string[]; groups: string[] } {
  return { scopes: wordsIn(form, 'scopes'), groups: linesIn(form, 'groups') };
}
