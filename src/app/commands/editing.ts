import { counted, formatNumber } from "../../basis/phrases.ts";
import { type Direction, type Model, modelSize } from "../../geometry/model.ts";
import {
  deletePatches,
  elevatePatches,
  type PatchEdit,
  reducePatches,
  splitPatches,
} from "../../geometry/operations/edit-patches.ts";
import {
  movePoints,
  type PointRef,
  refKey,
  refsOf,
  withShared,
} from "../../geometry/operations/edit-points.ts";
import { scale, type Vec3 } from "../../geometry/vector.ts";
import { beginGesture, changeModel } from "../state/history.ts";
import { notify } from "../state/notices.ts";
import { getState, type Selection, setDisplay, setState } from "../state/store.ts";

export function selectPoints(points: readonly PointRef[]): void {
  setState({ selection: { points, patch: points.at(-1)?.patch ?? null } });
  if (points.length > 0 && !getState().display.net) setDisplay({ net: true });
}

export function togglePoint(point: PointRef): void {
  const { points } = getState().selection;
  const others = points.filter((each) => refKey(each) !== refKey(point));
  selectPoints(others.length < points.length ? others : [...points, point]);
}

/** Extends the selection along the net lines through its points. The point selected last stays last. */
export function selectLines(direction: Direction): void {
  const { work, selection } = getState();
  const line = ({ patch, i, j }: PointRef): string => `${patch} ${direction === "u" ? j : i}`;
  const [lines, chosen] = [new Set(selection.points.map(line)), new Set(selection.points.map(refKey))];
  const patches = [...new Set(selection.points.map(({ patch }) => patch))];
  const added = patches
    .flatMap((patch) => refsOf(work.model.patches, patch))
    .filter((ref) => lines.has(line(ref)) && !chosen.has(refKey(ref)));
  selectPoints([...added, ...selection.points]);
}

/** Steps through the control points, for those who use no pointer. */
export function selectNext(step: 1 | -1): void {
  const { work, selection } = getState();
  const { patches } = work.model;
  const last = selection.points.at(-1);
  if (!last) return selectPoints([{ patch: selection.patch ?? 0, i: 0, j: 0 }]);
  const own = refsOf(patches, last.patch);
  const neighbour = refsOf(patches, (last.patch + step + patches.length) % patches.length);
  selectPoints([
    own[own.findIndex((ref) => refKey(ref) === refKey(last)) + step] ??
      neighbour[step > 0 ? 0 : neighbour.length - 1],
  ]);
}

/** Returns a function that puts the selection, and the points that share its places, at an offset from where they are now. */
export function selectionMover(): (offset: Vec3) => void {
  const { work, selection } = getState();
  const points = withShared(work.model, selection.points);
  return (offset) =>
    changeModel((model) => ({ ...model, patches: movePoints(work.model, points, offset).patches }));
}

let held: { selection: Selection; points: PointRef[] } | undefined;

/** Moves the selection by a round step of about a hundredth of the view, or a tenth. */
export function nudgeSelection(axis: Vec3, isLarge: boolean): void {
  if (!getState().gesture || getState().playing) held = undefined;
  beginGesture();
  const { work, selection, camera } = getState();
  // Found once while a key is held, so that a point passing over another does not pick it up.
  if (held?.selection !== selection) held = { selection, points: withShared(work.model, selection.points) };
  const { points } = held;
  const step = 10 ** Math.round(Math.log10(camera.unit / (isLarge ? 10 : 100)));
  changeModel((model) => movePoints(model, points, scale(axis, step)));
}

/** The selected patch and those of the selected points; with nothing selected, all. */
export function chosenPatches(): number[] {
  const { work, selection } = getState();
  if (selection.patch === null) return work.model.patches.map((_, index) => index);
  return [...new Set([selection.patch, ...selection.points.map(({ patch }) => patch)])];
}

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

export const elevate = (direction: Direction): void =>
  editPatches(
    elevatePatches,
    direction,
    (_, patches) => `Elevated ${patches}. The shape is kept at the present parameters.`,
  );

export const reduce = (direction: Direction): void =>
  editPatches(
    reducePatches,
    direction,
    ({ error }, patches, model) =>
      `Reduced ${patches}. Largest error ${formatNumber(error, 3)} (${formatNumber((100 * error) / modelSize(model), 2)} % of the model's size).`,
  );

export const split = (direction: Direction): void =>
  editPatches(splitPatches, direction, (_, patches) => `Split ${patches} in half.`);

/** The key acts on what is selected, and a net cannot lose one point. */
export function deleteByKey(): void {
  if (getState().selection.points.length === 0) return deleteSelected();
  notify(
    "A control point cannot be deleted alone. Reduce the degree to lose a row, or click the patch to delete all of it.",
  );
}

export function deleteSelected(): void {
  const chosen = chosenPatches();
  if (changeModel((model) => deletePatches(model, chosen)))
    notify(`Deleted ${counted(chosen.length, "patch")}.`);
}
