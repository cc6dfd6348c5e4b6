import { Fragment, useState, type ReactNode } from "react";

/** Which sections the user has opened or closed, so that they stay so across tabs. */
const openSections = new Map<string, boolean>();

/**
 * A collapsible section of a panel. Unlike leva's own folders, it opens from the keyboard. `open` holds only
 * until the user toggles it, and the children are mounted only while it is open.
 */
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

/** A read-only list of names and their values. */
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
