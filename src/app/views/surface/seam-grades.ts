import type { SurveyedSeam } from "../../tasks/tasks.ts";

/** Normals this close, in degrees, pass for tangent continuity in CAD. */
const SMOOTH_ANGLE = 0.5;

export const SEAM_GRADES = {
  open: { label: "open", color: "#f03e3e" },
  crease: { label: "creased", color: "#fab005" },
  smooth: { label: "smooth", color: "#1c3faa" },
} as const;

export function gradeOf({ fault, angle }: SurveyedSeam): keyof typeof SEAM_GRADES {
  return fault ? "open" : (angle ?? 0) > SMOOTH_ANGLE ? "crease" : "smooth";
}
