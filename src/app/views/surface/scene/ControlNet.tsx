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

export const netLines = remembered(({ points }: Patch): (readonly Vec3[])[] => [
  ...points,
  ...transpose(points),
]);
const netPoints = remembered(({ points }: Patch): Vec3[] => points.flat());

/** A large net is drawn more lightly, and not at all where it is hidden, or it would bury its surface. */
export const isVast = remembered((patches: readonly Patch[]): boolean => pointsOf(patches).length > 5000);

function linesToDraw(model: Model): Record<"lines" | "tightOnes", (readonly Vec3[])[]> {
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
    tightOnes: tightLines(model).map(
      ({ net, direction, index }) => ofSplines[net - model.patches.length][otherDirection(direction)][index],
    ),
  };
}

export function ControlNet(): ReactNode {
  const model = useModel();
  const [patches, { version, patches: own, curves, splines }] = [netsOf(model), model];
  const selection = useStore((state) => state.selection.points);
  const { net, dot, accent, tight } = usePalette();
  // The lines are made anew only when a net changes, and not at each step of a slider.
  const { lines, tightOnes } = useMemo(
    () => linesToDraw(modelOf({ version, patches: own, curves, splines })),
    [version, own, curves, splines],
  );
  const points = useMemo(() => patches.flatMap(netPoints), [patches]);
  const selected = useMemo(
    () => selection.map((ref) => patches[ref.patch].points[ref.i][ref.j]),
    [patches, selection],
  );
  const vast = isVast(patches);
  const clearness = 1 - useStore((state) => state.display.opacity);
  const isSmall = useStore(isComparing);
  const size = vast ? 3 : points.length > 200 || isSmall ? 6 : 10;
  return (
    <>
      <Strokes
        lines={lines}
        color={net}
        width={1}
        opacity={vast ? 0.15 : 0.55}
        hiddenOpacity={vast ? 0 : 0.16 + 0.39 * clearness}
      />
      {tightOnes.length > 0 && <Strokes lines={tightOnes} color={tight} width={3} hiddenOpacity={0.3} />}
      <Dots
        points={points}
        fill={dot}
        rim={net}
        size={size}
        hiddenOpacity={vast ? 0 : 0.3 + 0.7 * clearness}
      />
      {selected.length > 0 && (
        <Dots points={selected} fill={accent} rim={net} size={14} hiddenOpacity={1} order={3} />
      )}
    </>
  );
}
