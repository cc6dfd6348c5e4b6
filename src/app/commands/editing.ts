// The commands that select and change control points and patches.

import { counted, formatNumber } from "../../basis/phrases.ts";
import { unstretched } from "../../geometry/axes.ts";
import {
  type Direction,
  type Model,
  modelSize,
  netsOf,
  splineAt,
  splineSurfacesOf,
  withNets,
} from "../../geometry/model.ts";
import {
  deletePatches,
  elevatePatches,
  freeEdgesAt,
  growPatches,
  type PatchEdit,
  reducePatches,
  splitPatches,
} from "../../geometry/operations/edit-patches.ts";
import {
  linesThrough,
  pointAt,
  type PointRef,
  refKey,
  refsOf,
  refsOn,
  rimsAt,
} from "../../geometry/operations/edit-points.ts";
import { pointEditor } from "../../geometry/operations/edit-rules.ts";
import { mirrorPatches, planeOfRims } from "../../geometry/operations/mirror.ts";
import { placedBy, rotationAbout } from "../../geometry/placement.ts";
import type { Plane } from "../../geometry/plane.ts";
import {
  add,
  boundsOf,
  centreOf,
  length,
  ORIGIN,
  scale,
  type Vec3,
  withCoordinate,
} from "../../geometry/vector.ts";
import { beginGesture, changeModel } from "../state/history.ts";
import { notify } from "../state/notices.ts";
import type { Display } from "../state/settings.ts";
import { getState, type Selection, setDisplay, setState, type State } from "../state/store.ts";
import { selectedLines, deleteSelectedLines } from "./spline-lines.ts";

/**
 * Replaces the selection, and shows the net so that it can be seen. The last point's patch becomes the selected
 * one.
 */
export function selectPoints(points: readonly PointRef[]): void {
  setState({ selection: { points, patch: points.at(-1)?.patch ?? null } });
  if (points.length > 0 && !getState().display.net) setDisplay({ net: true });
}

/** Adds a point to the selection, or takes it out. */
export function togglePoint(point: PointRef): void {
  const { points } = getState().selection;
  const others = points.filter((each) => refKey(each) !== refKey(point));
  selectPoints(others.length < points.length ? others : [...points, point]);
}

/** Adds points to the selection. The point selected last stays last. */
export function addPoints(refs: readonly PointRef[]): void {
  const { points } = getState().selection;
  const chosen = new Set(points.map(refKey));
  selectPoints([...refs.filter((ref) => !chosen.has(refKey(ref))), ...points]);
}

/** Extends the selection along the net lines through its points, and on across seams. */
export function selectLines(direction: Direction): void {
  const { work, selection } = getState();
  addPoints(linesThrough(netsOf(work.model), selection.points, direction));
}

/** Steps through the control points, for those who use no pointer. */
export function selectNext(step: 1 | -1): void {
  const { work, selection } = getState();
  const patches = netsOf(work.model);
  const last = selection.points.at(-1);
  if (!last) return selectPoints([{ patch: selection.patch ?? 0, i: 0, j: 0 }]);
  const own = refsOf(patches, last.patch);
  const neighbour = refsOf(patches, (last.patch + step + patches.length) % patches.length);
  selectPoints([
    own[own.findIndex((ref) => refKey(ref) === refKey(last)) + step] ??
      neighbour[step > 0 ? 0 : neighbour.length - 1],
  ]);
}

/** The index of the coordinate in which edits are mirrored, if they are. */
export const mirrorAxisOf = ({ mirror }: Display): number | undefined =>
  mirror === "none" ? undefined : "xyz".indexOf(mirror);

/** Where an edit takes each selected point. */
export type Move = (point: Vec3) => Vec3;

/** Returns a function that moves the selection from where it is now, with the points that it takes along. */
export function selectionMover(): (move: Move) => boolean {
  const { work, selection, display } = getState();
  const { moved, unmirrored } = pointEditor(work.model, selection.points, {
    mirror: mirrorAxisOf(display),
    keepsSmooth: display.keepsSmooth,
  });
  if (unmirrored > 0)
    notify(
      `Nothing stands at the mirror image of ${counted(unmirrored, "selected point")}, so only one side moves.`,
    );
  return (move) => changeModel((model) => withNets(model, netsOf(moved(move))));
}

/** What the selection turns and scales about. */
export const pivotOf = ({ work, selection }: Pick<State, "work" | "selection">): Vec3 =>
  centreOf(boundsOf(selection.points.map((ref) => pointAt(work.model, ref))));

/** Moves points by an offset. */
export const shifting =
  (offset: Vec3): Move =>
  (point) =>
    add(point, offset);

/** Turns points about a coordinate axis through the pivot. That coordinate is kept exactly, free of rounding. */
export function turning(pivot: Vec3, axis: number, degrees: number): Move {
  const rotation = rotationAbout(pivot, withCoordinate(ORIGIN, axis, 1), (degrees * Math.PI) / 180);
  return (point) => withCoordinate(placedBy(rotation, point), axis, point[axis]);
}

/** Scales points about the pivot, along the axes that are listed. */
export const stretching =
  (pivot: Vec3, axes: readonly number[], factor: number): Move =>
  (point) =>
    axes.reduce(
      (moved, axis) => withCoordinate(moved, axis, pivot[axis] + factor * (point[axis] - pivot[axis])),
      point,
    );

/** While an arrow key is held: the selection that it moves, and how far it has gone. */
let heldNudge: { selection: Selection; mover: (move: Move) => boolean; offset: Vec3 } | undefined;

/** Moves the selection by a round step of about a hundredth of the view, or a tenth. */
export function nudgeSelection(axis: Vec3, isLarge: boolean): void {
  if (!getState().gesture || getState().playing) heldNudge = undefined;
  beginGesture();
  const { selection, camera } = getState();
  // Found once while a key is held, so that a point passing over another does not pick it up.
  if (heldNudge?.selection !== selection) heldNudge = { selection, mover: selectionMover(), offset: ORIGIN };
  const step =
    10 **
    Math.round(Math.log10((camera.unit * length(unstretched(axis, camera.stretch))) / (isLarge ? 10 : 100)));
  heldNudge.offset = add(heldNudge.offset, scale(axis, step));
  heldNudge.mover(shifting(heldNudge.offset));
}

/** The selected patch and those of the selected points; with nothing selected, all. */
export function chosenPatches(): number[] {
  const { work, selection } = getState();
  if (selection.patch === null) return [...netsOf(work.model).keys()];
  return [...new Set([selection.patch, ...selection.points.map(({ patch }) => patch)])];
}

/**
 * Applies an operation to the chosen patches, and says what it did. The nets change, so their points are
 * deselected.
 */
function editPatches<Edit extends PatchEdit>(
  operate: (model: Model, patches: number[], direction: Direction) => Edit,
  direction: Direction,
  describe: (edit: Edit, patches: string, model: Model) => string,
): void {
  const chosen = chosenPatches();
  let summary = "";
  const succeeded = changeModel((model) => {
    const edit = operate(model, chosen, direction);
    const patches =
      counted(edit.changed, "patch") +
      (edit.changed > chosen.length ? " (neighbours too, to keep seams closed)" : "");
    summary = describe(edit, patches, model);
    return edit.model;
  });
  if (!succeeded) return;
  setState(({ selection }) => ({ selection: { ...selection, points: [] } }));
  notify(summary);
}

/** Raises the chosen patches' degree by one. */
export const elevate = (direction: Direction): void =>
  editPatches(
    elevatePatches,
    direction,
    (_, patches) => `Elevated ${patches}. The shape is kept at the present parameters.`,
  );

/** Lowers the chosen patches' degree by one, and says how far that moved them. */
export const reduce = (direction: Direction): void =>
  editPatches(
    reducePatches,
    direction,
    ({ error }, patches, model) =>
      `Reduced ${patches}. Largest error ${formatNumber(error, 3)} (${formatNumber((100 * error) / modelSize(model), 2)} % of the model's size).`,
  );

/** Splits each chosen patch in half. */
export const split = (direction: Direction): void =>
  editPatches(splitPatches, direction, (_, patches) => `Split ${patches} in half.`);

/** The key acts on what is selected, and a net cannot lose one point. */
export function deleteByKey(): void {
  const { work, selection } = getState();
  if (selection.points.length === 0) return deleteSelected();
  if (selectedLines(getState()).length > 0) return deleteSelectedLines();
  notify(
    splineAt(work.model, selection.patch ?? 0)
      ? "A control point cannot be deleted alone. Select its whole row or column, and delete that."
      : "A control point cannot be deleted alone. Reduce the degree to lose a row, or click the patch to delete all of it.",
  );
}

/** Deletes the chosen patches and splines whole. */
export function deleteSelected(): void {
  const chosen = chosenPatches();
  const before = getState().work.model;
  if (changeModel((model) => deletePatches(model, chosen)))
    notify(`Deleted ${describeNets(before, chosen)}.`);
}

/**
 * Grows a patch from each selected free edge. Selects the new free edges, so that they can be moved, or grown
 * from again.
 */
export function grow(): void {
  const { work, selection } = getState();
  const { model, edges } = growPatches(work.model, freeEdgesAt(work.model, selection.points));
  if (changeModel(() => model)) selectPoints(edges.flatMap((edge) => refsOn(model.patches, edge)));
}

/** Selected points say where to mirror, and not what: only a patch that was itself clicked is mirrored alone. */
export function addMirrored(plane: Plane, planeName: string): void {
  const { work, selection } = getState();
  const nets = selection.points.length > 0 ? [...netsOf(work.model).keys()] : chosenPatches();
  const { model, changed } = mirrorPatches(work.model, nets, plane);
  if (changed === 0) return notify("Their mirror images are there already.");
  const noun = splineSurfacesOf(model).length > 0 ? "surface" : "patch";
  if (changeModel(() => model)) notify(`Added ${counted(changed, noun)}, mirrored in ${planeName}.`);
}

/** The plane of the open edge that the selected points lie on, if it is flat. */
export const selectedRimPlane = ({ work, selection }: Pick<State, "work" | "selection">): Plane | undefined =>
  planeOfRims(work.model, rimsAt(work.model, selection.points));

/** Adds the model's mirror image in the plane of the selected edge. */
export function mirrorAboutRim(): void {
  const plane = selectedRimPlane(getState());
  if (plane) addMirrored(plane, "the plane of that edge");
}

/** Counts these nets in words, as in "2 patches and 1 spline". */
export function describeNets(model: Model, nets: readonly number[]): string {
  const splines = nets.filter((net) => splineAt(model, net)).length;
  const patches = nets.length - splines;
  return [
    (patches > 0 || splines === 0) && counted(patches, "patch"),
    splines > 0 && counted(splines, "spline"),
  ]
    .filter(Boolean)
    .join(" and ");
}
