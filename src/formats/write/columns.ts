import type { Column } from "../../figures/table.ts";
import { asWritten } from "../../figures/text.ts";
import { csvLine } from "../text/cells.ts";

/** The columns side by side, in full precision. A cell is empty where its column has no value. */
export function columnsCsv(columns: readonly Column[]): string {
  const length = Math.max(...columns.map(([, values]) => values.length));
  const rows = Array.from({ length }, (_, k) =>
    columns.map(([, values]) => (Number.isFinite(values[k]) ? values[k] : "")),
  );
  // A spreadsheet would run a name that starts like a formula.
  const names = columns.map(([name]) => asWritten(name).replace(/^[-+=@]/, "'$&"));
  return [names, ...rows].map(csvLine).join("");
}
