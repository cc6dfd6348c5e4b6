import type { Control } from "../ui/control.ts";

export const weightControl = (
  label: string,
  value: number,
  onChange: (value: number) => unknown,
): Control => ({
  kind: "number",
  label,
  value,
  slider: { range: [0.01, 100], log: true, detent: 1 },
  onChange,
});
