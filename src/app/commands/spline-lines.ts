// What can be done to whole rows and columns of a spline's net.

import { remembered, rememberedLast } from "../../geometry/collections.ts";
import { type Model, type Direction, splineAt } from "../../geometry/model.ts";
import { linesThrough, pointAt, type PointRef } from "../../geometry/operations/edit-points.ts";
import {
  type NetLine,
  wholeLines,
  tightenLines,
  type LineEdit,
  refsOfLine,
  insertLines,
  extendEdges,
  deleteLines,
  withSplinesSplit,
  splitSplines,
} from "../../geometry/operations/edit-splines.ts";
import { changeModel } from "../state/history.ts";
import { notify } from "../state/notices.ts";
import { type State, getState, setState, NO_SELECTION } from "../state/store.ts";

/** Remembered, since the commands ask for it on every change of the store. */
const linesIn = remembered((points: readonly PointRef[]) =>
  rememberedLast((model: Model): NetLine[] => {
    const lines = wholeLines(model, points);
    // With a whole net selected, rows and columns are both whole, and neither is meant.
    const isOneWay = (net: number): boolean =>
      new Set(lines.filter((line) => line.net === net).map(({ direction }) => direction)).size === 1;
    return lines.filter(({ net }) => isOneWay(net));
  }),
);

/** The rows or columns of splines whose points are all selected. */
export const selectedLines = ({ work, selection }: Pick<State, "work" | "selection">): NetLine[] =>
  linesIn(selection.points)(work.model);

/** A row runs along u and a column along v. One that closes up is a ring. */
export function nameOfLine(model: Model, net: number, along: Direction): string {
  const isClosed = splineAt(model, net)?.[along].closed ?? closesUp(model, net, along);
  if (isClosed) return "ring";
  return along === "u" ? "row" : "column";
}

/** The number of places that these points stand in. Patches that meet have a point each in the same place. */
export const placeCount = (model: Model, refs: readonly PointRef[]): number =>
  new Set(refs.map((ref) => String(pointAt(model, ref)))).size;

/** An open line has one more place than legs, and one that closes up has no more. */
function closesUp(model: Model, patch: number, along: Direction): boolean {
  if (splineAt(model, patch)) return false;
  const refs = linesThrough(model.patches, [{ patch, i: 1, j: 1 }], along);
  const legs = refs.filter(({ i, j }) => (along === "u" ? i : j) > 0).length;
  return placeCount(model, refs) === legs;
}

/** Gives the selected lines a ratio q/p of their own, or with null the model's again. */
export function tightenSelectedLines(ratio: number | null): boolean {
  const lines = selectedLines(getState());
  return changeModel((model) => tightenLines(model, lines, ratio));
}

function editSelectedLines(
  operate: (model: Model, lines: readonly NetLine[]) => LineEdit,
  selectsAdded: boolean,
): void {
  const chosen = selectedLines(getState());
  let added: readonly NetLine[] = [];
  const isDone = changeModel((model) => {
    const edit = operate(model, chosen);
    added = selectsAdded ? edit.lines : [];
    return edit.model;
  });
  if (!isDone) return;
  const points = added.flatMap((line) => refsOfLine(getState().work.model, line));
  setState(({ selection }) => ({ selection: { ...selection, points } }));
}

/** Each selects what it adds, so that it can be moved at once. */
export const insertAfterSelectedLines = (): void => editSelectedLines(insertLines, true);
export const extendSelectedEdges = (): void => editSelectedLines(extendEdges, true);
export const deleteSelectedLines = (): void => editSelectedLines(deleteLines, false);

/** Replaces splines by their spans: those among these nets, or else all of them, curves too. */
export function splitIntoPatches(nets?: readonly number[]): void {
  const split = (model: Model): Model =>
    nets
      ? withSplinesSplit(
          model,
          nets.flatMap((net) => splineAt(model, net) ?? []),
        )
      : splitSplines(model);
  if (!changeModel(split)) return;
  setState({ selection: NO_SELECTION, probe: null });
  notify(
    "Split into patches of the same shape. From now on, q moves them far less than it moved the spline.",
  );
}
