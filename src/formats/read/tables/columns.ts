import { counted, quote } from "../../../basis/phrases.ts";
import { checkPatchCount } from "../../../geometry/check.ts";
import { modelOf } from "../../../geometry/model.ts";
import { parseModel } from "../../model-file.ts";
import { describeStyle } from "../../text/number.ts";
import { refuse, skippedText } from "../../text/refusal.ts";
import { CLAIM, type Reader } from "../reader.ts";
import { arrange, gridFindings, mentioning } from "./grid.ts";
import { headerOf, type Header } from "./header.ts";
import { indexedCurve, indexedPatch, noted } from "./indexed.ts";
import { recordsOf, type PointRecord } from "./records.ts";

/** A table whose header names x, y and z, in any order. The control net that Lupas exports is one. */
export const columns: Reader = {
  name: "csv",
  label: "table with named columns",
  // Under a count or a pair of sizes, "x y z" is only a remark.
  claim: (source) => ((source.shape[0] ?? 3) >= 3 && headerOf(source) ? CLAIM.layout : CLAIM.none),
  read(source, options) {
    const header = headerOf(source) ?? refuse(1, "no header names the columns x, y and z");
    const { records, style, labels, hasEmptyWeights } = recordsOf(source.text, header);
    if (records.length === 0) refuse(header.line, "no points follow the header");
    const assumptions = [...describeStyle(style), ...(hasEmptyWeights ? ["An empty weight is 1."] : [])];
    const warnings = [...skippedText(labels), ...skippedColumns(header), ...changedLength(records)];
    const [nets, curves] = [groupsOf(records, "patch"), groupsOf(records, "curve")];
    checkPatchCount(nets.length);

    if (header.at.i === undefined) {
      if (curves.length > 0) refuse(header.line, "curves need the columns i and j");
      const patches = mentioning(labels, () => nets.flatMap((net) => arrange(net, options.size)));
      return gridFindings(patches, assumptions, warnings);
    }
    const rest = noted(records, "model");
    const model = {
      ...modelOf({}),
      ...rest,
      patches: nets.map(indexedPatch),
      curves: curves.map(indexedCurve),
    };
    return { model: parseModel(model), statesUp: rest !== undefined, assumptions, warnings };
  },
};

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
