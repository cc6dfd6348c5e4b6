// Opens a table as data to fit.

import { refuse } from "../../text/refusal.ts";
import type { DataFindings, DataOptions } from "../data/data.ts";
import { classifyTable, factsOf, type TableKind } from "./classify.ts";
import { matrixFindings } from "./measurements/matrix.ts";
import { askForColumns, chosenColumns, columnNames, pointFindings } from "./measurements/points.ts";
import type { Table } from "./table.ts";

/** Reads a table as a matrix of heights or as a list of points, whichever the options or else its layout say. */
export function readMeasurements(table: Table, options: DataOptions): DataFindings {
  const facts = factsOf(table);
  if (facts.columns.rows.length === 0)
    refuse(
      table.rows[0]?.line ?? table.textLines[0]?.line ?? 1,
      "no data found: a table needs at least two numbers a line",
    );
  const kind = askedKind(options) ?? classifyTable(facts);
  if (kind === "ask")
    askForColumns(facts, "say which columns are x, y and z, or that it is a matrix of heights");
  const taken = kind === "points" ? chosenColumns(facts, options) : undefined;
  const findings = taken ? pointFindings(facts, taken, options) : matrixFindings(facts, options);
  return {
    ...findings,
    table: { names: columnNames(facts), taken },
    assumptions: [...(findings.assumptions ?? []), ...table.assumptions],
  };
}

function askedKind({ as, axes, columns }: DataOptions): TableKind | undefined {
  if (as === "heights" || axes) return "matrix";
  return (as ?? columns) && "points";
}
