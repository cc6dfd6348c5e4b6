import type { ReactNode } from "react";
import { formatNumber } from "../../../basis/errors.ts";
import { useStore } from "../../state/store.ts";
import { Readout } from "../../ui/Readout.tsx";
import { useProbe } from "./probe.ts";

export function ProbeCard(): ReactNode {
  const isOn = useStore((state) => state.display.probe);
  const unit = useStore((state) => state.camera.unit);
  const reading = useProbe();
  if (!isOn) return null;
  if (!reading) return <p className="card">Point at the surface to probe it.</p>;
  const { patch, u, v, point, normal, gaussian, mean, principal } = reading;
  /** What is mere rounding beside a quantity's natural `size` reads as 0. */
  const show = (values: readonly (number | null)[] | null, size: number, digits = 6): string =>
    values?.every((value) => value !== null)
      ? values.map((value) => formatNumber(Math.abs(value) < 1e-12 * size ? 0 : value, digits)).join(", ")
      : "undefined";
  return (
    <section className="card probe" aria-label="Probe">
      <Readout
        rows={{
          Patch: patch,
          "u, v": show([u, v], 0),
          Position: show(point, unit, 5 + Math.max(0, Math.floor(Math.log10(Math.hypot(...point) / unit)))),
          Normal: show(normal, 1, 4),
          "Gaussian K": show([gaussian], unit ** -2),
          "Mean H": show([mean], 1 / unit),
          Principal: show(principal, 1 / unit, 5),
        }}
      />
    </section>
  );
}
