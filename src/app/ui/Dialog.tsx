import { useEffect, useId, useRef, type ReactNode } from "react";
import { perform } from "../state/notices.ts";
import { setState } from "../state/store.ts";
import type { Action, Controls } from "./control.ts";
import { ControlPanel } from "./ControlPanel.tsx";
import { Problem } from "./Notices.tsx";

interface Props {
  readonly title: string;
  readonly controls?: Controls;
  /** The dialog closes and this runs. Without it, the dialog only has Close. */
  readonly confirm?: Action;
  readonly wide?: boolean;
  readonly children?: ReactNode;
  /** For a dialog that the store does not know of. */
  onClose?(): void;
}

/**
 * A modal dialog with a title, its content, optional controls and a row of buttons. It opens as it mounts.
 */
export function Dialog({ title, controls, confirm, wide, children, onClose }: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => {
    dialog.current?.showModal();
    // Leva adds its inputs a moment later, when the dialog has already put the focus on a button.
    const frame = requestAnimationFrame(() => {
      if (document.activeElement?.closest("footer"))
        dialog.current?.querySelector<HTMLElement>("input, select")?.focus();
    });
    return () => cancelAnimationFrame(frame);
  }, []);
  const close = (): void => {
    dialog.current?.close();
    setState({ dialog: null });
    onClose?.();
  };
  return (
    <dialog ref={dialog} className={wide ? "wide" : undefined} aria-labelledby={id} onCancel={close}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          close();
          if (confirm) void perform(confirm.run);
        }}
      >
        <h2 id={id}>{title}</h2>
        {children}
        {controls && <ControlPanel controls={controls} />}
        <Problem />
        <footer>
          <button type="button" onClick={close}>
            {confirm ? "Cancel" : "Close"}
          </button>
          {confirm && (
            <button className="primary" disabled={confirm.disabled}>
              {confirm.label}
            </button>
          )}
        </footer>
      </form>
    </dialog>
  );
}
