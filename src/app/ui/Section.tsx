import { createContext, Fragment, useContext, useState, type ReactNode } from "react";
import { LevaPanel, useControls, useCreateStore } from "leva";
import { createPlugin, useInputContext } from "leva/plugin";
import type { Controls } from "./control.ts";
import { ControlRow } from "./ControlRow.tsx";

const ControlsContext = createContext<Controls>({});

/** Leva would keep its own copy of each value and ignore outside changes, so its rows read ours instead. */
const row = createPlugin<object, number, object>({
  normalize: () => ({ value: 0 }),
  component: function Row() {
    const control = useContext(ControlsContext)[useInputContext().key];
    return control ? <ControlRow control={control} /> : null;
  },
});

const THEME = {
  colors: { elevation1: "transparent", elevation2: "transparent", highlight2: "var(--text)" },
  fonts: { mono: "var(--font)", sans: "var(--font)" },
  fontSizes: { root: "1rem" },
  space: { md: "0px", sm: "0px", rowGap: "5px" },
};

/** Which sections the user has opened or closed, so that they stay so across tabs. */
const openSections = new Map<string, boolean>();

/** A folder of the leva panel. Unlike leva's own folders, it opens from the keyboard. */
export function Section({
  title,
  open = false,
  children,
}: {
  title: string;
  open?: boolean;
  children: ReactNode;
}): ReactNode {
  const [isOpen, setOpen] = useState(openSections.get(title) ?? open);
  return (
    <details
      className="section"
      open={isOpen}
      onToggle={({ currentTarget }) => {
        openSections.set(title, currentTarget.open);
        setOpen(currentTarget.open);
      }}
    >
      <summary>{title}</summary>
      {isOpen && <div className="section-body">{children}</div>}
    </details>
  );
}

/** Lays controls out in a leva panel. */
export function ControlPanel({ controls }: { controls: Controls }): ReactNode {
  const store = useCreateStore();
  const names = Object.keys(controls).filter((name) => controls[name]);
  useControls(() => Object.fromEntries(names.map((name, order) => [name, row({ order })])), { store }, [
    names.join(),
  ]);
  return (
    <ControlsContext value={controls}>
      <LevaPanel store={store} fill flat titleBar={false} hideCopyButton theme={THEME} />
    </ControlsContext>
  );
}

/** Values to read, by name. */
export function Readout({ rows }: { rows: Readonly<Record<string, ReactNode>> }): ReactNode {
  return (
    <dl className="readout">
      {Object.entries(rows).map(([name, value]) => (
        <Fragment key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}
