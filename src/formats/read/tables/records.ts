import { quote } from "../../../basis/phrases.ts";
import { splitCells } from "../../text/cells.ts";
import { rawLines } from "../../text/lines.ts";
import {
  type Fields,
  type NumberStyle,
  parseNumber,
  plainNumber,
  styleOf,
  ungrouped,
} from "../../text/number.ts";
import { refuse } from "../../text/refusal.ts";
import type { ListedPoint } from "./grid-size.ts";
import type { Column, Header } from "./header.ts";

/** One row of a table with named columns. */
export interface PointRecord extends ListedPoint {
  readonly patch: string;
  readonly curve: string;
  readonly i: number;
  readonly j: number;
  /** The cells in which an export keeps what is not a point. */
  readonly notes?: Readonly<Record<"fields" | "model" | "rows", string>>;
}

export interface Records {
  readonly records: readonly PointRecord[];
  readonly style: NumberStyle;
  /** The lines that held text and no point. */
  readonly labels: readonly number[];
  readonly hasEmptyWeights: boolean;
}

interface Row {
  readonly line: number;
  readonly afterBlank: boolean;
  readonly cells: readonly string[];
  cell(column: Column): string;
}

const AXES = ["x", "y", "z"] as const;

export function recordsOf(text: string, header: Header): Records {
  const style = styleOfCells(text, header);
  if (style.fault) throw style.fault;
  const records: PointRecord[] = [];
  const labels: number[] = [];
  let [afterLabel, hasEmptyWeights] = [false, false];
  for (const row of rowsOf(text, header)) {
    const { line, cells, cell } = row;
    if (line < header.line || isLabel(row, header)) {
      labels.push(line);
      afterLabel = true;
      continue;
    }
    if (cells.length > header.names.length && cells.slice(header.names.length).some(Boolean)) {
      refuse(line, `${cells.length} cells, but the header names ${header.names.length}`);
    }
    const number = (column: Column): number =>
      parseNumber(plainNumber(ungrouped(cell(column)), style)) ??
      refuse(line, `${column} is ${cell(column) ? `${quote(cell(column))}, not a finite number` : "empty"}`);
    const [curve, fields, model, rows] = [cell("curve"), cell("fields"), cell("model"), cell("rows")];
    hasEmptyWeights ||= header.at.w !== undefined && cell("w") === "";
    records.push({
      line,
      point:
        header.at.z === undefined && header.at.w === undefined
          ? [number("x"), number("y")]
          : [
              number("x"),
              number("y"),
              header.at.z === undefined ? 0 : number("z"),
              cell("w") ? number("w") : 1,
            ],
      startsBlock: row.afterBlank || afterLabel,
      patch: cell("patch"),
      curve,
      i: header.at.i === undefined ? 0 : number("i"),
      j: header.at.j === undefined || curve ? 0 : number("j"),
      notes: fields || model || rows ? { fields, model, rows } : undefined,
    });
    afterLabel = false;
  }
  return { records, style, labels, hasEmptyWeights };
}

function* rowsOf(text: string, header: Header): Generator<Row> {
  const comment = header.delimiter === " " ? /\s(#|\/\/).*/ : /\s(#\s|\/\/).*/;
  for (const { number, whole, text: content, afterBlank } of rawLines(text)) {
    if (content === "" || number === header.line) continue;
    // The whole line keeps empty first cells, and a # inside a cell.
    const cells = splitCells(whole.includes('"') ? whole : whole.replace(comment, ""), header.delimiter);
    const cell = (column: Column): string => {
      const at = header.at[column];
      return at === undefined ? "" : (cells[at] ?? "");
    };
    yield { line: number, afterBlank, cells, cell };
  }
}

/** A caption, a row of units or the header again; but not a row of failed numbers. */
function isLabel({ cell }: Row, header: Header): boolean {
  if (
    AXES.every((axis) => cell(axis) === "") &&
    (["i", "j", "w", "index"] as const).some((column) => /^\d/.test(cell(column)))
  )
    return false;
  return AXES.every((axis) => {
    const text = cell(axis);
    if (/^'?[-+−.,(]{0,2}\d|^(#|nan?$|n\/a$|null$|none$)/i.test(text)) return false;
    return !/\d/.test(text) || /\p{L}/u.test(text) || text === header.names[header.at[axis] ?? 0];
  });
}

function styleOfCells(text: string, header: Header): NumberStyle {
  function* numeric(): Generator<Fields> {
    for (const { line, cell } of rowsOf(text, header)) {
      if (line > header.line)
        yield { line, fields: [...AXES, "w" as const].map((column) => ungrouped(cell(column))) };
    }
  }
  const mayHaveCommas = header.delimiter === "," ? /"[^"\n]{0,30},\d/.test(text) : text.includes(",");
  return mayHaveCommas ? styleOf(numeric(), header.delimiter === ";", true) : { comma: "separates" };
}
