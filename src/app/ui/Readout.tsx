import { Fragment, type ReactNode } from "react";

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
