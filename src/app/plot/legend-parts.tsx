import type { ReactNode } from "react";
import { splitSubscripts } from "../../figures/text.ts";
import { colorOf, type Pen, SCREEN } from "../../figures/flat/pens.ts";

/** A figure's label as HTML, in which the "0" of "P_0" is a subscript. */
export function Subscripted({ text }: { text: string }): ReactNode {
  return (
    <span className="subscripted">
      {splitSubscripts(text).map((part, k) => (k % 2 === 1 ? <sub key={k}>{part}</sub> : part))}
    </span>
  );
}

/** A short stroke in a pen's colour, which ties a label to its line. */
export function Swatch({ pen }: { pen: Pen }): ReactNode {
  return <i className="swatch" style={{ background: colorOf(pen, SCREEN), opacity: pen.opacity }} />;
}
