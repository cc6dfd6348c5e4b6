// Panels describe their controls as plain data (control.ts), made anew on every render. This file turns that
// data into leva's inputs. An entry that is false or undefined is left out, which is how a panel hides a
// control.

import { button as levaButton, LevaPanel, useControls, useCreateStore } from "leva";
import { createPlugin, useInputContext, type Schema } from "leva/plugin";
import {
  createContext,
  useContext,
  useEffect,
  useId,
  useLayoutEffect,
  useReducer,
  useRef,
  type ReactNode,
} from "react";
import { beginGesture, endGesture } from "../state/history.ts";
import { attempt, perform } from "../state/notices.ts";
import type { Control, Controls } from "./control.ts";
import { numberInput } from "./number-input.tsx";

const THEME = {
  colors: { elevation1: "transparent", elevation2: "transparent", highlight2: "var(--text)" },
  fonts: { mono: "var(--font)", sans: "var(--font)" },
  fontSizes: { root: "1rem" },
  space: { md: "0px", sm: "0px", rowGap: "5px", colGap: "10px" },
  sizes: { controlWidth: "58%", rowHeight: "var(--row)" },
};

/** The controls that are shown, by their path in leva's store. */
type Rows = Readonly<Record<string, Control>>;
type LevaStore = ReturnType<typeof useCreateStore>;

/** Lets a row without a value read its latest content, which leva does not hold. */
const RowsContext = createContext<Rows>({});

/**
 * A leva panel, and the one bridge between its inputs and the store. A change in the panel goes to the
 * control's `onChange`; after it, and after every render, the inputs are set to what the controls then say.
 * So a refused value goes back, and undo reaches the panel.
 */
export function ControlPanel({
  controls,
  className = "",
}: {
  controls: Controls;
  className?: string;
}): ReactNode {
  const store = useCreateStore();
  const prefix = useId();
  const rows = Object.fromEntries(
    Object.entries(controls).flatMap(([name, control]) =>
      control ? [[pathOf(prefix + name, control), control]] : [],
    ),
  ) as Rows;
  useLevaInputs(store, rows);
  useLevaValues(store, rows);

  return (
    <div className={`controls ${className}`}>
      <RowsContext value={rows}>
        <LevaPanel store={store} fill flat titleBar={false} hideCopyButton theme={THEME} />
      </RowsContext>
    </div>
  );
}

/** Gives leva an input for each row, and passes what the user does with it to the row's control. */
function useLevaInputs(store: LevaStore, rows: Rows): void {
  const [, renderAgain] = useReducer((renders: number) => renders + 1, 0);
  // Leva keeps the handlers that it was first given.
  const latest = useRef(rows);
  useLayoutEffect(() => {
    latest.current = rows;
  });
  const onInput = (path: string, value?: unknown): void => {
    const control = latest.current[path];
    if (control.kind === "button") return void perform(control.run);
    if (!("value" in control)) return;
    let accepted = false;
    attempt(() => {
      accepted = control.onChange(value as never) !== false;
    });
    if (!accepted) store.set({ [path]: control.value }, false);
    renderAgain();
  };
  // The inputs are made anew when a label or a setting changes, but not for a new value or new content.
  const structure = JSON.stringify(rows, (key, field: unknown) =>
    ["value", "content", "actions"].includes(key) ? undefined : field,
  );
  useControls(
    () =>
      Object.fromEntries(
        Object.entries(rows).map(([path, control], order) => [
          path,
          inputFor(control, order, (value) => onInput(path, value)),
        ]),
      ),
    { store },
    [structure],
  );
}

/** After every render, sets leva's inputs to the values that the controls have. */
function useLevaValues(store: LevaStore, rows: Rows): void {
  const catchUp = (): void => {
    const stale = Object.entries(rows).flatMap(([path, control]) =>
      "value" in control && path in store.getData() && store.get(path) !== control.value
        ? [[path, control.value]]
        : [],
    );
    if (stale.length > 0) store.set(Object.fromEntries(stale), false);
  };
  // At once, so that no lazy update is left waiting, and again when leva has added any new inputs.
  useLayoutEffect(catchUp);
  useEffect(catchUp);
}

/** Leva uses the path as an element's id, and cannot change the type or the menu of an input that it has. */
function pathOf(name: string, control: Control): string {
  const menu = control.kind === "choice" ? Object.keys(control.options) : [];
  return [name, control.kind, ...menu].join("-").replace(/[.\s]/g, "_");
}

/** Describes one control in leva's terms. */
function inputFor(control: Control, order: number, onInput: (value?: unknown) => void): Schema[string] {
  if (control.kind === "actions" || control.kind === "content") return valuelessRow({ order });
  if (control.kind === "button") {
    const label = <span title={control.title}>{control.label}</span>;
    return Object.assign(
      levaButton(() => onInput(), { disabled: control.disabled }),
      { label, order },
    );
  }
  const common = {
    label: control.label,
    order,
    onChange: (
      value: unknown,
      _: string,
      { fromPanel, initial }: { fromPanel: boolean; initial: boolean },
    ) => {
      if (fromPanel && !initial) onInput(value);
    },
  };
  if (control.kind === "toggle") return { ...common, value: control.value };
  if (control.kind === "choice") {
    const options = Object.fromEntries(
      Object.entries(control.options).map(([value, label]) => [label, value]),
    );
    return { ...common, value: control.value, options };
  }
  const { value, slider, whole, limits } = control;
  return numberInput({
    ...common,
    initial: value,
    slider,
    whole,
    limits,
    onEditStart: beginGesture,
    onEditEnd: endGesture,
  });
}

/** For what holds no value and leva has no input for: text, and rows of buttons that can be disabled. */
const valuelessRow = createPlugin<object, null, object>({
  normalize: () => ({ value: null }),
  component: function ValuelessRow() {
    const control = useContext(RowsContext)[useInputContext().path] as Control | undefined;
    if (control?.kind === "content") return control.content;
    if (control?.kind !== "actions") return null;
    return (
      <div className="actions" role="group" aria-label={control.label}>
        {control.label && <span aria-hidden>{control.label}</span>}
        {control.actions.map(({ label, title, disabled, run }) => (
          <button key={label} type="button" title={title} disabled={disabled} onClick={() => perform(run)}>
            {label}
          </button>
        ))}
      </div>
    );
  },
});
