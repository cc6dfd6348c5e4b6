import { useMemo, type ReactNode } from "react";
import { transpose } from "../../../../basis/matrix.ts";
import { remembered } from "../../../../geometry/collections.ts";
import {
  type Model,
  modelOf,
  netsOf,
  otherDirection,
  type Patch,
  pointsOf,
  splineCurvesOf,
  splineSurfacesOf,
} from "../../../../geometry/model.ts";
import type { Vec3 } from "../../../../geometry/vector.ts";
import { isComparing } from "../../../state/comparison.ts";
import { useModel, useStore } from "../../../state/store.ts";
import { Dots } from "./Dots.tsx";
import { Strokes } from "./Strokes.tsx";
import { usePalette } from "./hooks.ts";
import { tightLines } from "../../../../geometry/operations/edit-splines.ts";
import { linesOfNet } from "../../../../geometry/spans.ts";

/** A net of more control points than this is a large one. */
const LARGE_NET_POINTS = 5000;
/** More control points than this are drawn as smaller dots. */
const MOST_FULL_SIZE_DOTS = 200;

/** The rows and the columns of a control net, as polylines. */
export const netLines = remembered(({ points }: Patch): (readonly Vec3[])[] => [
  ...points,
  ...transpose(points),
]);
const netPoints = remembered(({ points }: Patch): Vec3[] => points.flat());

/** A large net is drawn more lightly, and not at all where it is hidden, or it would bury its surface. */
export const isLargeNet = remembered(
  (patches: readonly Patch[]): boolean => pointsOf(patches).length > LARGE_NET_POINTS,
);

/** All the lines of the nets and polygons, and those of them that have a ratio q of their own. */
function linesToDraw(model: Model): Record<"lines" | "tensioned", (readonly Vec3[])[]> {
  const ofSplines = splineSurfacesOf(model).map((spline) => linesOfNet(spline, spline));
  const polygons = [
    ...model.curves.map(({ points }) => points),
    ...splineCurvesOf(model).map(({ points, u }) => (u.closed ? [...points, points[0]] : points)),
  ];
  return {
    lines: [
      ...model.patches.flatMap(netLines),
      ...ofSplines.flatMap(({ u, v }) => [...u, ...v]),
      ...polygons,
    ],
    tensioned: tightLines(model).map(
      ({ net, direction, index }) => ofSplines[net - model.patches.length][otherDirection(direction)][index],
    ),
  };
}

/** In CSS pixels. The panels of a comparison are small, so their dots are too. */
function dotSize(count: number, isLarge: boolean, comparing: boolean): number {
  if (isLarge) return 3;
  return count > MOST_FULL_SIZE_DOTS || comparing ? 6 : 10;
}

/**
 * The control nets and their points. The more transparent the surface, the more clearly they show through it.
 */
export function ControlNet(): ReactNode {
  const model = useModel();
  const patches = netsOf(model);
  const { version, patches: own, curves, splines } = model;
  const selection = useStore((state) => state.selection.points);
  const { net, dot, accent, tight } = usePalette();
  // The lines are made anew only when a net changes, and not at each step of a slider.
  const { lines, tensioned } = useMemo(
    () => linesToDraw(modelOf({ version, patches: own, curves, splines })),
    [version, own, curves, splines],
  );
  const points = useMemo(() => patches.flatMap(netPoints), [patches]);
  const selected = useMemo(
    () => selection.map((ref) => patches[ref.patch].points[ref.i][ref.j]),
    [patches, selection],
  );
  const isLarge = isLargeNet(patches);
  const transparency = 1 - useStore((state) => state.display.opacity);
  const comparing = useStore(isComparing);
  const size = dotSize(points.length, isLarge, comparing);
  return (
    <>
      <Strokes
        lines={lines}
        color={net}
        width={1}
        opacity={isLarge ? 0.15 : 0.55}
        hiddenOpacity={isLarge ? 0 : 0.16 + 0.39 * transparency}
      />
      {tensioned.length > 0 && <Strokes lines={tensioned} color={tight} width={3} hiddenOpacity={0.3} />}
      <Dots
        points={points}
        fill={dot}
        rim={net}
        size={size}
        hiddenOpacity={isLarge ? 0 : 0.3 + 0.7 * transparency}
      />
      {selected.length > 0 && (
        <Dots points={selected} fill={accent} rim={net} size={14} hiddenOpacity={1} order={3} />
      )}
    </>
  );
}
