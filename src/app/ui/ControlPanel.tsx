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

const RowsContext = createContext<Readonly<Record<string, Control>>>({});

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
  const [, renderAgain] = useReducer((renders: number) => renders + 1, 0);
  const rows = Object.fromEntries(
    Object.entries(controls).flatMap(([name, control]) =>
      control ? [[pathOf(prefix + name, control), control]] : [],
    ),
  ) as Record<string, Control>;

  // Leva keeps the handlers that it was first given.
  const latest = useRef(rows);
  useLayoutEffect(() => void (latest.current = rows));
  const pass = (path: string, value?: unknown): void => {
    const control = latest.current[path];
    if (control.kind === "button") return void perform(control.run);
    if (!("value" in control)) return;
    let accepted = false;
    attempt(() => (accepted = control.onChange(value as never) !== false));
    if (!accepted) store.set({ [path]: control.value }, false);
    renderAgain();
  };
  useControls(
    () =>
      Object.fromEntries(
        Object.entries(rows).map(([path, control], order) => [
          path,
          inputFor(control, order, (value) => pass(path, value)),
        ]),
      ),
    { store },
    [
      JSON.stringify(rows, (key, field: unknown) =>
        ["value", "content", "actions"].includes(key) ? undefined : field,
      ),
    ],
  );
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

  return (
    <div className={`controls ${className}`}>
      <RowsContext value={rows}>
        <LevaPanel store={store} fill flat titleBar={false} hideCopyButton theme={THEME} />
      </RowsContext>
    </div>
  );
}

/** Leva uses the path as an element's id, and cannot change the type or the menu of an input that it has. */
function pathOf(name: string, control: Control): string {
  const menu = control.kind === "choice" ? Object.keys(control.options) : [];
  return [name, control.kind, ...menu].join("-").replace(/[.\s]/g, "_");
}

function inputFor(control: Control, order: number, pass: (value?: unknown) => void): Schema[string] {
  if (control.kind === "actions" || control.kind === "content") return freeRow({ order });
  if (control.kind === "button") {
    const label = <span title={control.title}>{control.label}</span>;
    return Object.assign(
      levaButton(() => pass(), { disabled: control.disabled }),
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
      if (fromPanel && !initial) pass(value);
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
const freeRow = createPlugin<object, null, object>({
  normalize: () => ({ value: null }),
  component: function FreeRow() {
    const control = useContext(RowsContext)[useInputContext().path] as Control | undefined;
    if (control?.kind !== "actions") return control?.kind === "content" && control.content;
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
