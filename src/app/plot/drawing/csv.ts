import { csvLine } from "../../../formats/text/cells.ts";
import type { Figure } from "./figure.ts";

/** The columns side by side, in full precision. A cell is empty where its column has no value. */
export function figureCsv({ columns }: Figure): string {
  const length = Math.max(...columns.map(([, values]) => values.length));
  const rows = Array.from({ length }, (_, k) =>
    columns.map(([, values]) => (Number.isFinite(values[k]) ? values[k] : "")),
  );
  return [columns.map(([name]) => name), ...rows].map(csvLine).join("");
}
