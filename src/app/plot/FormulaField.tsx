import { useEffect, useId, useRef, type ReactNode } from "react";
import { LONGEST_FORMULA } from "../../basis/formula/vocabulary.ts";
import { beginGesture, endGesture } from "../state/history.ts";
import { reportProblem } from "../state/notices.ts";
import type { Fault } from "../../figures/approximation/inputs.ts";

/** Keystrokes closer together than this are one undo step. */
const PAUSE_MS = 1000;

interface Props {
  readonly label: string;
  readonly text: string;
  readonly fault?: Fault;
  readonly onChange: (text: string) => unknown;
}

/** Text that takes effect as it is typed, with its fault shown right below. */
export function FormulaField({ label, text, fault, onChange }: Props): ReactNode {
  const id = useId();
  const typing = useTyping();
  return (
    <div className="field formula">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        type="text"
        autoComplete="off"
        autoCapitalize="off"
        spellCheck={false}
        enterKeyHint="done"
        aria-invalid={!!fault}
        aria-describedby={fault && `${id}-fault`}
        value={text}
        onChange={({ target }) => {
          const typed = target.value;
          // Cutting a pasted formula short would quietly plot another.
          if (typed.length > LONGEST_FORMULA)
            return reportProblem(`${label} takes at most ${LONGEST_FORMULA} characters`);
          typing.type(() => onChange(typed));
        }}
        onKeyDown={({ key }) => key === "Enter" && typing.end()}
        onBlur={typing.end}
      />
      {fault && (
        <p id={`${id}-fault`} role="alert">
          {fault.span && (
            <span aria-hidden>
              {text.slice(0, fault.span[0])}
              <mark>{text.slice(...fault.span)}</mark>
              {text.slice(fault.span[1])}
            </span>
          )}
          {fault.message}
        </p>
      )}
    </div>
  );
}

/**
 * Makes one undo step of a run of keystrokes. Wrap each change in `type`; a pause or `end` closes the step.
 */
export function useTyping(): { type(change: () => unknown): void; end(): void } {
  const pause = useRef<number>(undefined);
  useEffect(() => () => endTyping(pause), []);
  return {
    type(change) {
      beginGesture();
      change();
      clearTimeout(pause.current);
      pause.current = window.setTimeout(() => endTyping(pause), PAUSE_MS);
    },
    end: () => endTyping(pause),
  };
}

/** Leaves alone a gesture that typing did not begin. */
function endTyping(pause: { current: number | undefined }): void {
  if (pause.current === undefined) return;
  clearTimeout(pause.current);
  pause.current = undefined;
  endGesture();
}
