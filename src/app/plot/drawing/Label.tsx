import type { ReactNode, SVGProps } from "react";
import { FONT_SIZE, splitSubscripts } from "./text.ts";

const DROP = 3;

/** SVG text with its subscripts lowered. They move by `dy`, which drawing programs know better than baseline-shift. */
export function Label({ text, ...rest }: { text: string } & SVGProps<SVGTextElement>): ReactNode {
  const [first, ...parts] = splitSubscripts(text);
  return (
    <text {...rest}>
      {first}
      {parts.map((part, k) =>
        k % 2 === 0 ? (
          <tspan key={k} dy={DROP} fontSize={FONT_SIZE - 3}>
            {part}
          </tspan>
        ) : (
          part && (
            <tspan key={k} dy={-DROP}>
              {part}
            </tspan>
          )
        ),
      )}
    </text>
  );
}
