import { useId, type ReactNode } from "react";
import { perform } from "../state/notices.ts";
import type { Control } from "./control.ts";
import { NumberField } from "./NumberField.tsx";

/** One control, in a panel or a dialog. It shows the store's value and keeps none of its own. */
export function ControlRow({ control }: { control: Control }): ReactNode {
  const id = useId();
  switch (control.kind) {
    case "number":
      return <NumberField control={control} />;
    case "toggle":
      return (
        <label className="field toggle">
          {control.label}
          <input
            type="checkbox"
            checked={control.value}
            onChange={({ target }) => perform(() => control.onChange(target.checked))}
          />
        </label>
      );
    case "choice":
      return (
        <div className="field">
          <label htmlFor={id}>{control.label}</label>
          <select
            id={id}
            value={control.value}
            onChange={({ target }) => perform(() => control.onChange(target.value))}
          >
            {Object.entries(control.options).map(([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        </div>
      );
    case "actions":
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
    case "content":
      return control.content;
  }
}
