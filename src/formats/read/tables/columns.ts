import { counted, quote } from "../../../basis/phrases.ts";
import { checkPatchCount } from "../../../geometry/check.ts";
import { modelOf } from "../../../geometry/model.ts";
import { parseModel } from "../../model-file.ts";
import { describeStyle } from "../../text/number.ts";
import { refuse, skippedText } from "../../text/refusal.ts";
import { CLAIM, type Findings, type Reader, type ReadOptions, withNotes } from "../reader.ts";
import { arrange, gridFindings, mentioning } from "./grid.ts";
import { type Header, headerOf } from "./header.ts";
import { indexedCurve, indexedPatch, noted } from "./indexed.ts";
import { choose, curveFindings, pointReadings } from "./meanings.ts";
import { type PointRecord, recordsOf } from "./records.ts";

/** A table whose header names x, y and perhaps z, in any order. The control net that Lupas exports is one. */
export const columns: Reader = {
  name: "csv",
  label: "table with named columns",
  claim(source) {
    const header = headerOf(source);
    // An export's cells hold JSON, which is no script.
    if (header?.at.fields !== undefined) return CLAIM.signature;
    if (!header?.hasPointBelow || source.arrays()) return CLAIM.none;
    // A first row with an empty cell could pass for a count of patches.
    return header.delimiter !== " " && source.shape[0] === 1 ? CLAIM.signature : CLAIM.layout;
  },
  read(source, options) {
    const header = headerOf(source) ?? refuse(1, "no header names the columns x and y");
    const { records, style, labels, hasEmptyWeights } = recordsOf(source.text, header);
    if (records.length === 0) refuse(header.line, "no points follow the header");
    const assumptions = [...describeStyle(style), ...(hasEmptyWeights ? ["An empty weight is 1."] : [])];
    const warnings = [...skippedText(labels), ...skippedColumns(header), ...changedLength(records)];
    const [nets, curves] = [groupsOf(records, "patch"), groupsOf(records, "curve")];
    checkPatchCount(nets.length);

    if (header.at.j === undefined)
      return withNotes(unindexed(nets, curves, header, labels, options), assumptions, warnings);
    warnings.push(...missingBases(header, records, curves));
    const rest = noted(records, "model");
    const model = {
      ...modelOf({}),
      ...rest,
      patches: nets.map(indexedPatch),
      curves: curves.map(indexedCurve),
    };
    return { model: parseModel(model), isOwn: rest !== undefined, assumptions, warnings };
  },
};

/** Without i and j, groups that are called curves are curves, and the geometry of the rest says what they are. */
function unindexed(
  nets: PointRecord[][],
  curves: PointRecord[][],
  { at }: Header,
  labels: readonly number[],
  options: ReadOptions,
): Findings {
  const inOrder = (group: PointRecord[]): PointRecord[] =>
    new Set(group.map(({ i }) => i)).size === group.length ? group.toSorted((a, b) => a.i - b.i) : group;
  const groups = [...nets, ...curves].map(inOrder);
  if (groups.length === 1 && curves.length === 0) {
    // An index that starts again starts another curve.
    const points = groups[0].map((record, k, all) => ({
      ...record,
      startsBlock: record.startsBlock || record.i < all[k - 1]?.i,
    }));
    const { readings, clear } = pointReadings({ points, labels }, options);
    return choose(
      readings,
      options,
      at.z === undefined ? "curve" : at.patch === undefined ? clear : "surface",
    );
  }
  const surface = (): Findings =>
    gridFindings(mentioning(labels, () => groups.flatMap((net) => arrange(net, options.size))));
  return choose(
    { curve: () => curveFindings(groups, options.as === "curve"), surface },
    options,
    curves.length > 0 ? "curve" : "surface",
  );
}

/** An export keeps each basis on one row, which a user may have deleted. */
function missingBases(
  { at }: Header,
  records: readonly PointRecord[],
  curves: readonly PointRecord[][],
): string[] {
  const bare = at.fields === undefined ? 0 : curves.filter((curve) => !noted(curve, "fields")).length;
  const isLost =
    at.model !== undefined && !noted(records, "model") && records.some(({ curve }) => curve === "");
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

function skippedColumns({ names, at }: Header): string[] {
  const known = Object.values(at);
  const others = names.filter((name, k) => name && !known.includes(k));
  if (others.length === 0) return [];
  return [`Skipped the column${others.length > 1 ? "s" : ""} ${others.slice(0, 8).map(quote).join(", ")}.`];
}

function changedLength(records: readonly PointRecord[]): string[] {
  const noted = records.find(({ notes }) => notes?.model && notes.rows)?.notes?.rows;
  const exported = Number(noted?.replace(/[.,]0{1,2}$|\D/g, ""));
  if (!exported || exported === records.length) return [];
  return [
    `The export had ${counted(exported, "point")} and this file has ${records.length}: it was edited or cut off.`,
  ];
}

/** Numbered groups come in their numbers' order, however a spreadsheet has sorted the rows. */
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
