import type { ReactNode } from "react";
import { colorOf, SCREEN, type Pen } from "./drawing/pens.ts";

export function Swatch({ pen }: { pen: Pen }): ReactNode {
  return <i className="swatch" style={{ background: colorOf(pen, SCREEN), opacity: pen.opacity }} />;
}
