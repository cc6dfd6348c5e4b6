import { useMemo } from "react";
import { kernelOf } from "../../../basis/basis.ts";
import { shapeAt, surfaceAlong, type SurfaceShape } from "../../../geometry/evaluate/surface.ts";
import { degreeOf, surfaceOf, type Surface } from "../../../geometry/model.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { useModel, useStore } from "../../state/store.ts";

export interface ProbeReading extends SurfaceShape {
  readonly patch: number;
  readonly surface: Surface;
  readonly u: number;
  readonly v: number;
  readonly point: Vec3;
}

/** What the probe reads, on the exact surface and not on its mesh. */
export function useProbe(): ProbeReading | null {
  const model = useModel();
  const probe = useStore((state) => (state.display.probe ? state.probe : null));
  return useMemo(() => {
    if (!probe) return null;
    const { patch, x, y } = probe;
    const surface = surfaceOf(model, patch);
    const along = surfaceAlong(surface);
    const u = kernelOf(model.u).parameterAt(degreeOf(surface, "u"), x);
    const v = kernelOf(model.v).parameterAt(degreeOf(surface, "v"), y);
    return { patch, surface, u, v, point: along(x, y).point, ...shapeAt(along, x, y) };
  }, [model, probe]);
}
