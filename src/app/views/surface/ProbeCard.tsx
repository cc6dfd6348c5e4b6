import { useMemo, type ReactNode } from "react";
import { kernelOf } from "../../../basis/basis.ts";
import { formatNumber } from "../../../basis/phrases.ts";
import { shapeAlong, type SurfaceShape } from "../../../geometry/evaluate/shape.ts";
import { surfaceAlong } from "../../../geometry/evaluate/surface.ts";
import { degreeOf, type Surface, surfaceAt } from "../../../geometry/model.ts";
import { scale, type Vec3 } from "../../../geometry/vector.ts";
import { useModel, useStore } from "../../state/store.ts";
import { Readout } from "../../ui/Section.tsx";
import { axesOf, isStretched } from "../../../geometry/axes.ts";
import { inSpans } from "../../../geometry/spans.ts";

/** A value below this share of its quantity's natural size is mere rounding, and reads as 0. */
const ROUNDING = 1e-12;

/** The card with the position, normal and curvatures at the probed point. */
export function ProbeCard(): ReactNode {
  const isOn = useStore((state) => state.display.probe);
  const unit = useStore((state) => state.camera.unit);
  const axes = useStore((state) => axesOf(state.work.model));
  const reading = useProbe();
  if (!isOn) return null;
  if (!reading) return <p className="card">Point at the surface to probe it.</p>;
  const { patch, u, v, point, normal, gaussian, mean, principal } = reading;
  const show = (values: readonly (number | null)[] | null, size: number, digits = 6): string =>
    values?.every((value) => value !== null)
      ? values.map((value) => formatNumber(Math.abs(value) < ROUNDING * size ? 0 : value, digits)).join(", ")
      : "undefined";
  // Far from the origin, a position needs more digits to tell places on the model apart.
  const positionDigits = 5 + Math.max(0, Math.floor(Math.log10(Math.hypot(...point) / unit)));
  // Between different quantities, normals and curvatures mean nothing.
  const graphRows = isStretched(axes.stretch) && {
    ...Object.fromEntries(axes.names.map((name, c) => [name, formatNumber(point[c], 7)])),
    Slopes: show(normal && [-normal[0] / normal[2], -normal[1] / normal[2]], 0, 4),
  };
  return (
    <section className="card probe" aria-label="Probe">
      <Readout
        rows={
          graphRows || {
            Patch: patch,
            "u, v": show([u, v], 0),
            Position: show(point, unit, positionDigits),
            Normal: show(normal, 1, 4),
            "Gaussian K": show([gaussian], unit ** -2),
            "Mean H": show([mean], 1 / unit),
            Principal: show(principal, 1 / unit, 5),
          }
        }
      />
    </section>
  );
}

/**
 * The probed point. `u` and `v` are its parameters on `surface`, which is the patch with the index `patch`.
 */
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
  const isFlipped = useStore(({ mesh }) => mesh?.layout.flipped?.has(probe?.patch ?? -1));
  return useMemo(() => {
    if (!probe) return null;
    const { patch, x, y } = probe;
    const surface = surfaceAt(inSpans(model), patch);
    const along = surfaceAlong(surface);
    const u = kernelOf(surface.u).parameterAt(degreeOf(surface, "u"), x);
    const v = kernelOf(surface.v).parameterAt(degreeOf(surface, "v"), y);
    const shape = shapeAlong(surface).shapeAt(x, y);
    return { patch, surface, u, v, point: along(x, y).point, ...(isFlipped ? fromBehind(shape) : shape) };
  }, [model, probe, isFlipped]);
}

/** A patch that is drawn turned over is read as it is drawn. */
function fromBehind({ normal, gaussian, mean, principal }: SurfaceShape): SurfaceShape {
  return {
    normal: normal && scale(normal, -1),
    gaussian,
    mean: mean && -mean,
    principal: principal && [-principal[1], -principal[0]],
  };
}
