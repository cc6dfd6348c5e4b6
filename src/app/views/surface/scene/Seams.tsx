import { useMemo, type ReactNode } from "react";
import { useStore, type ScreenSeam } from "../../../state/store.ts";
import { Strokes } from "./Strokes.tsx";

/** Open seams are always drawn; closed ones when their continuity is asked for. */
export function Seams(): ReactNode {
  // A report of an earlier shape would float beside the surface.
  const report = useStore(({ seams, work }) => (seams?.model === work.model ? seams : null));
  const groups = useMemo(
    () =>
      Object.entries(SEAM_GRADES)
        .map(([grade, { color }]) => ({
          grade,
          color,
          lines:
            (grade === "free"
              ? report?.freeLines
              : report?.seams.filter((seam) => gradeOf(seam) === grade).flatMap(({ lines }) => lines)) ?? [],
        }))
        .filter(({ lines }) => lines.length > 0),
    [report],
  );
  return groups.map(({ grade, color, lines }) => (
    <Strokes
      key={grade}
      lines={lines}
      color={color}
      width={3.5}
      hiddenOpacity={grade === "open" ? 0.35 : 0.12}
    />
  ));
}

/** Normals this close, in degrees, pass for tangent continuity in CAD. */
const SMOOTH_ANGLE = 0.5;

/** How each kind of seam is named and coloured. A free edge is one that no other patch shares. */
export const SEAM_GRADES = {
  open: { label: "open", color: "#f03e3e" },
  crease: { label: "creased", color: "#fab005" },
  smooth: { label: "smooth", color: "#1c3faa" },
  free: { label: "free", color: "#be4bdb" },
} as const;

/** Whether a seam has a gap, a crease or neither. */
export function gradeOf({ fault, angle }: ScreenSeam): keyof typeof SEAM_GRADES {
  if (fault) return "open";
  return (angle ?? 0) > SMOOTH_ANGLE ? "crease" : "smooth";
}
