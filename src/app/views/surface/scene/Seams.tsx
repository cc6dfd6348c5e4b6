import { useMemo, type ReactNode } from "react";
import { useStore } from "../../../state/store.ts";
import { gradeOf, SEAM_GRADES } from "../seam-grades.ts";
import { Strokes } from "./Strokes.tsx";

/** Open seams are always drawn; closed ones when their continuity is asked for. */
export function Seams(): ReactNode {
  // A survey of an earlier shape would float beside the surface.
  const survey = useStore(({ seams, work }) => (seams?.model === work.model ? seams : null));
  const groups = useMemo(
    () =>
      Object.entries(SEAM_GRADES)
        .map(([grade, { color }]) => ({
          grade,
          color,
          lines: survey?.seams.filter((seam) => gradeOf(seam) === grade).flatMap(({ lines }) => lines) ?? [],
        }))
        .filter(({ lines }) => lines.length > 0),
    [survey],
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
