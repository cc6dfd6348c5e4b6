import { useMemo, type ReactNode } from "react";
import { transpose } from "../../../../basis/matrix.ts";
import { remembered } from "../../../../geometry/collections.ts";
import { pointsOf, type Patch } from "../../../../geometry/model.ts";
import type { Vec3 } from "../../../../geometry/vector.ts";
import { useModel, useStore } from "../../../state/store.ts";
import { Dots } from "./Dots.tsx";
import { usePalette } from "./hooks.ts";
import { Strokes } from "./Strokes.tsx";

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
  const size = vast ? 3 : points.length > 200 ? 7 : 10;
  return (
    <>
      <Strokes
        lines={lines}
        color={net}
        width={1}
        opacity={vast ? 0.15 : 0.55}
        hiddenOpacity={vast ? 0 : 0.16}
      />
      <Dots points={points} fill={dot} rim={net} size={size} hiddenOpacity={vast ? 0 : 0.3} />
      {selected.length > 0 && (
        <Dots points={selected} fill={accent} rim={net} size={14} hiddenOpacity={1} order={3} />
      )}
    </>
  );
}
