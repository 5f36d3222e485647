import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { FrontdeskClient } from '#client';
import { useAction } from '../data/use-action.js';
import { submitted } from './field.js';
import { ActionFailure } from './states.js';

interface DialogProps {
  title: string;
  /** The words on the button that does it. */
  confirm: string;
  isDangerous?: boolean;
  /** The dialog closes when this resolves, and shows the reason if it rejects. */
  submit: (client: FrontdeskClient, form: FormData) => Promise<unknown>;
  /** What will happen, and any fields. */
  children?: ComponentChildren;
}

/** A button that opens a form, or a question, before a write. */
export function DialogButton({
  label,
  class: style = 'small',
  onOpen,
  ...dialog
}: DialogProps & { label: ComponentChildren; class?: string; onOpen?: () => void }): VNode {
  const [isOpen, setOpen] = useState(false);
  function open(): void {
    onOpen?.();
    setOpen(true);
  }
  return (
    <>
      <button type="button" class={`button ${style}`} aria-haspopup="dialog" onClick={open}>
        {label}
      </button>
      {isOpen && <Dialog {...dialog} onClose={() => setOpen(false)} />}
    </>
  );
}

function Dialog({ title, confirm, isDangerous, submit, children, onClose }: DialogProps & { onClose(): void }): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const { run, isBusy, error } = useAction();
  useLayoutEffect(() => dialog.current?.showModal(), []);
  // On a phone, a long form's failure would appear out of sight.
  useLayoutEffect(() => {
    if (error) dialog.current?.querySelector('[role=alert]')?.scrollIntoView({ block: 'nearest' });
  }, [error]);

  function onSubmit(event: SubmitEvent): void {
    const form = submitted(event);
    void run(async (client) => {
      await submit(client, form);
      dialog.current?.close();
    });
  }
  return (
    <dialog ref={dialog} aria-labelledby={titleId} onClose={onClose}>
      <form class="stack" onSubmit={onSubmit}>
        <h2 id={titleId}>{title}</h2>
        {children}
        <ActionFailure error={error} />
        <div class="row end">
          <button type="button" class="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          <button class={`button ${isDangerous ? 'danger' : 'primary'}`} aria-disabled={isBusy}>
            {confirm}
          </button>
        </div>
      </form>
    </dialog>
  );
}
