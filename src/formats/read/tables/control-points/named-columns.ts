// Control points from a table whose header names x, y and perhaps z, in any order. The net that Lupas exports is one.

import { counted, quote } from "../../../../basis/phrases.ts";
import { checkPatchCount } from "../../../../geometry/check.ts";
import { modelOf } from "../../../../geometry/model.ts";
import { parseModel } from "../../../model-file.ts";
import { refuse, skippedText } from "../../../text/refusal.ts";
import type { Findings, ReadOptions } from "../../reader.ts";
import type { Header, Role } from "../header.ts";
import { isFilled, type Row, type Table, textAt } from "../table.ts";
import { curveFindings } from "./findings.ts";
import { arrange, gridFindings, namingSkippedLine } from "./grid.ts";
import { indexedCurve, indexedPatch, jsonInColumn, shapeListsOf, type PointRecord } from "./indexed.ts";
import { type Layout, layoutOf, listLayout } from "./layout.ts";
import type { NotedLayout } from "./unnamed-columns.ts";

/** A header that names x and y. */
export type NamedHeader = Header & Required<Pick<Header, "places">>;

const AXES = ["x", "y", "z"] as const;

/**
 * The ways to read a table with named columns. Where the columns i and j place every point there is nothing to
 * choose, and the result is the model itself.
 */
export function namedLayout(table: Table, header: NamedHeader, options: ReadOptions): NotedLayout | Findings {
  const { records, textLines, hasEmptyWeights } = recordsOf(table, header);
  if (records.length === 0) refuse(header.line, "no points follow the header");
  const assumptions = hasEmptyWeights ? ["An empty weight is 1."] : [];
  const warnings = [...skippedText(textLines), ...skippedColumns(header), ...changedLength(records)];
  const [nets, curves] = [groupsOf(records, "patch"), groupsOf(records, "curve")];
  checkPatchCount(nets.length);
  if (header.places.j === undefined)
    return { layout: unindexedLayout(nets, curves, header, textLines, options), assumptions, warnings };

  warnings.push(...missingBases(header, records, curves));
  const rest = jsonInColumn(records, "model");
  const model = {
    ...modelOf({}),
    ...rest,
    ...shapeListsOf(nets.map(indexedPatch), curves.map(indexedCurve)),
  };
  return { model: parseModel(model), isOwn: rest !== undefined, assumptions, warnings };
}

/** Reads each row by the roles of its columns. A row without coordinates or an index counts as text. */
function recordsOf(
  table: Table,
  { names, places }: NamedHeader,
): { records: PointRecord[]; textLines: number[]; hasEmptyWeights: boolean } {
  const records: PointRecord[] = [];
  const textLines = table.textLines.map(({ line }) => line);
  const textOf = (row: Row, role: Role): string =>
    places[role] === undefined ? "" : textAt(row, places[role]);
  let [isAfterText, hasEmptyWeights] = [false, false];
  for (const row of table.rows) {
    const { line, values } = row;
    const text = (role: Role): string => textOf(row, role);
    const isIndexed = (): boolean =>
      (["i", "j", "w", "index"] as const).some((role) => /^\d/.test(text(role)));
    if (AXES.every((axis) => text(axis) === "") && !isIndexed()) {
      textLines.push(line);
      isAfterText = true;
      continue;
    }
    if (values.some((_, column) => column >= names.length && isFilled(row, column)))
      refuse(line, `${values.length} cells, but the header names ${names.length}`);
    const number = (role: Role): number => {
      const value = values[places[role] ?? -1] ?? NaN;
      if (!Number.isNaN(value)) return value;
      return refuse(line, `${role} is ${text(role) ? `${quote(text(role))}, not a finite number` : "empty"}`);
    };
    const point = [number("x"), number("y")];
    if (places.z !== undefined || places.w !== undefined)
      point.push(places.z === undefined ? 0 : number("z"), text("w") ? number("w") : 1);
    hasEmptyWeights ||= places.w !== undefined && text("w") === "";
    const [curve, fields, model, rows] = [text("curve"), text("fields"), text("model"), text("rows")];
    records.push({
      line,
      point,
      startsBlock: row.startsBlock || isAfterText,
      patch: text("patch"),
      curve,
      i: places.i === undefined ? 0 : number("i"),
      j: places.j === undefined || curve ? 0 : number("j"),
      notes: fields || model || rows ? { fields, model, rows } : undefined,
    });
    isAfterText = false;
  }
  return { records, textLines: textLines.sort((a, b) => a - b), hasEmptyWeights };
}

/** Without i and j, groups that are called curves are curves, and groups that are called patches are nets. */
function unindexedLayout(
  nets: PointRecord[][],
  curves: PointRecord[][],
  { places }: NamedHeader,
  textLines: readonly number[],
  options: ReadOptions,
): Layout {
  const inOrder = (group: PointRecord[]): PointRecord[] =>
    new Set(group.map(({ i }) => i)).size === group.length ? group.toSorted((a, b) => a.i - b.i) : group;
  const groups = [...nets, ...curves].map(inOrder);
  if (groups.length === 1 && curves.length === 0) {
    // An index that starts again starts another row or curve.
    const points = groups[0].map((record, k, all) => ({
      ...record,
      startsBlock: record.startsBlock || record.i < all[k - 1]?.i,
    }));
    const layout = listLayout(points, textLines, options);
    if (places.z === undefined) return { ...layout, stated: "curve" };
    return { ...layout, stated: places.patch === undefined ? undefined : "surface" };
  }
  return layoutOf(
    {
      curve: () => curveFindings(groups, options.as === "curve"),
      surface: () =>
        gridFindings(namingSkippedLine(textLines, () => groups.flatMap((net) => arrange(net, options.size)))),
    },
    { stated: curves.length > 0 ? "curve" : "surface" },
  );
}

/** Warns of bases that are lost. An export keeps each basis on one row, which a user may have deleted. */
function missingBases(
  { places }: NamedHeader,
  records: readonly PointRecord[],
  curves: readonly PointRecord[][],
): string[] {
  const bare =
    places.fields === undefined ? 0 : curves.filter((curve) => !jsonInColumn(curve, "fields")).length;
  const isLost =
    places.model !== undefined &&
    !jsonInColumn(records, "model") &&
    records.some(({ curve }) => curve === "");
  return [
    ...(isLost
      ? ["The basis is missing: the row with the model cell was deleted, so p and q are 1. Set them again."]
      : []),
    ...(bare > 0
      ? [
          `The basis of ${counted(bare, "curve")} is missing: the row with its fields cell was deleted, so p and q are 1.`,
        ]
      : []),
  ];
}

function skippedColumns({ names, places }: NamedHeader): string[] {
  const known = Object.values(places);
  const others = names.filter((name, k) => name && !known.includes(k));
  if (others.length === 0) return [];
  return [`Skipped the column${others.length > 1 ? "s" : ""} ${others.slice(0, 8).map(quote).join(", ")}.`];
}

/** Warns if an export no longer has the number of rows that it notes. */
function changedLength(records: readonly PointRecord[]): string[] {
  const cell = records.find(({ notes }) => notes?.model && notes.rows)?.notes?.rows;
  // A spreadsheet may have given the count decimals, or grouped its thousands.
  const exported = Number(cell?.replace(/[.,]0{1,2}$|\D/g, ""));
  if (!exported || exported === records.length) return [];
  return [
    `The export had ${counted(exported, "point")} and this file has ${records.length}: it was edited or cut off.`,
  ];
}

/**
 * The points of each patch, or of each curve. Numbered groups come in their numbers' order, however a spreadsheet has
 * sorted the rows.
 */
function groupsOf(records: readonly PointRecord[], kind: "patch" | "curve"): PointRecord[][] {
  const groups = new Map<string, PointRecord[]>();
  let name = "";
  for (const record of records) {
    if ((record.curve !== "") !== (kind === "curve")) continue;
    // People name a patch on its first row only.
    name = record[kind] || name;
    const group = groups.get(name);
    if (group) group.push(record);
    else groups.set(name, [record]);
  }
  return [...groups].sort(([a], [b]) => parseFloat(a) - parseFloat(b) || 0).map(([, group]) => group);
}
