import type { ComponentChildren, VNode } from 'preact';

/** Labels the one input, select or textarea inside it. */
export function Field(props: { label: string; hint?: ComponentChildren; children: ComponentChildren }): VNode {
  return (
    <label class="field">
      <span>{props.label}</span>
      {props.children}
      {props.hint && <small class="muted">{props.hint}</small>}
    </label>
  );
}

/** A field's text, trimmed. Undefined if it was left empty. */
export function textIn(form: FormData, name: string): string | undefined {
  return String(form.get(name) ?? '').trim() || undefined;
}

/** Takes a form's fields, in place of the browser sending them. */
export function submitted(event: SubmitEvent): FormData {
  event.preventDefault();
  return new FormData(event.target as HTMLFormElement);
}
