import type { ReactNode } from "react";
import { splitSubscripts } from "./drawing/text.ts";

/** A figure's label, as HTML. */
export function Subscripted({ text }: { text: string }): ReactNode {
  return (
    <span className="subscripted">
      {splitSubscripts(text).map((part, k) => (k % 2 === 1 ? <sub key={k}>{part}</sub> : part))}
    </span>
  );
}
