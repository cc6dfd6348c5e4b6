import { useMemo, type ReactNode } from "react";
import { remembered, type Curve } from "../../../../geometry/model.ts";
import { boundsOf, diagonalOf } from "../../../../geometry/vector.ts";
import { traceCurve } from "../../../../mesh/lines.ts";
import { useStore } from "../../../state/store.ts";
import { usePalette } from "./hooks.ts";
import { Strokes } from "./Strokes.tsx";

const polylineOf = remembered((curve: Curve) =>
  traceCurve(curve, 2e-4 * diagonalOf(boundsOf(curve.points)) || 1).map(({ point }) => point),
);

export function Curves(): ReactNode {
  const curves = useStore((state) => state.work.model.curves);
  const lines = useMemo(() => curves.map(polylineOf), [curves]);
  const { curve } = usePalette();
  return lines.length > 0 && <Strokes lines={lines} color={curve} width={3} />;
}
