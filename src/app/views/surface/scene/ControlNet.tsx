import { useMemo, type ReactNode } from "react";
import { transpose } from "../../../../basis/matrix.ts";
import { remembered } from "../../../../geometry/collections.ts";
import { type Patch, pointsOf } from "../../../../geometry/model.ts";
import type { Vec3 } from "../../../../geometry/vector.ts";
import { isComparing } from "../../../state/comparison.ts";
import { useModel, useStore } from "../../../state/store.ts";
import { Dots } from "./Dots.tsx";
import { Strokes } from "./Strokes.tsx";
import { usePalette } from "./hooks.ts";

export const netLines = remembered(({ points }: Patch): (readonly Vec3[])[] => [
  ...points,
  ...transpose(points),
]);
const netPoints = remembered(({ points }: Patch): Vec3[] => points.flat());

/** A large net is drawn more lightly, and not at all where it is hidden, or it would bury its surface. */
export const isVast = remembered((patches: readonly Patch[]): boolean => pointsOf(patches).length > 5000);

export function ControlNet(): ReactNode {
  const { patches, curves } = useModel();
  const selection = useStore((state) => state.selection.points);
  const { net, dot, accent } = usePalette();
  const lines = useMemo(
    () => [...patches.flatMap(netLines), ...curves.map(({ points }) => points)],
    [patches, curves],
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
