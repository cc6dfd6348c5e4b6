import {
  Fragment,
  useState,
  type CSSProperties,
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
} from "react";
import { clamp } from "../../basis/numbers.ts";
import { typeset } from "../../basis/phrases.ts";
import { KEY_STEPS } from "../ui/control.ts";
import type { Pane } from "../../figures/flat/page.ts";
import { colorOf, SCREEN } from "../../figures/flat/pens.ts";
import { Subscripted, Swatch } from "./legend-parts.tsx";

const CURSOR_STEPS: Record<string, number> = { ...KEY_STEPS, Home: -Infinity, End: Infinity };
const ROW_HEIGHT = 19;
const LEAST_WIDTH_BESIDE = 480;

/** Beside the rule where there is room; in a narrow plot, sliding along so that it stays inside. */
function placement(rule: number, width: number): CSSProperties {
  if (width < LEAST_WIDTH_BESIDE) return { left: rule, translate: `${(-100 * rule) / width}%` };
  return rule > width / 2 ? { right: width - rule + 12 } : { left: rule + 12 };
}

/** Reads out the labelled lines, which share their x values, at the sample nearest the pointer or chosen by keys. */
export function Crosshair({ pane }: { pane: Pane }): ReactNode {
  const { plot, x, y, left, top, width, height } = pane;
  const [place, setPlace] = useState<number | null>(null);
  const lines = plot.marks.filter(({ label, kind }) => label && kind === "line");
  const xs = lines[0].x;
  const pixels = xs.map((value) => x(value) - left);
  const gaps = pixels.map((pixel) => Math.abs(pixel - (place ?? width / 2)));
  const index = gaps.indexOf(Math.min(...gaps));

  // Of more lines than there is room for, those furthest from zero are listed.
  const known = lines.filter((line) => Number.isFinite(line.y[index]));
  const largest = known
    .toSorted((a, b) => Math.abs(b.y[index]) - Math.abs(a.y[index]))
    .slice(0, clamp(Math.floor(height / ROW_HEIGHT) - 2, 3, 12));
  const listed = known.filter((line) => largest.includes(line));
  const heading = `${plot.x.label.split(" ")[0]} = ${typeset(xs[index], 6)}`;
  const spoken = listed.map((line) => `${line.label?.replaceAll("_", " ")}: ${typeset(line.y[index])}`);

  const follow = (event: PointerEvent): void =>
    setPlace(event.clientX - event.currentTarget.getBoundingClientRect().left);
  const step = (event: KeyboardEvent): void => {
    if (!(event.key in CURSOR_STEPS)) return;
    event.preventDefault();
    setPlace(pixels[clamp(index + CURSOR_STEPS[event.key], 0, xs.length - 1)]);
  };
  return (
    <div
      className="crosshair"
      role="slider"
      tabIndex={0}
      aria-label={`Values in ${plot.name}`}
      aria-valuemin={xs[0]}
      aria-valuemax={xs.at(-1)}
      aria-valuenow={xs[index]}
      aria-valuetext={[heading, ...spoken].join("; ")}
      onPointerDown={follow}
      onPointerMove={follow}
      onPointerLeave={({ pointerType }) => pointerType === "mouse" && setPlace(null)}
      onFocus={() => setPlace((before) => before ?? width / 2)}
      onBlur={() => setPlace(null)}
      onKeyDown={step}
    >
      {place !== null && (
        <>
          <i className="crosshair-rule" style={{ left: pixels[index] }} />
          {listed.map((line) => (
            <i
              key={line.label}
              className="crosshair-dot"
              style={{
                left: pixels[index],
                top: y(line.y[index]) - top,
                background: colorOf(line.pen, SCREEN),
              }}
            />
          ))}
          <div className="crosshair-values" style={placement(pixels[index], width)}>
            <b>{heading}</b>
            {listed.map((line) => (
              <Fragment key={line.label}>
                <Swatch pen={line.pen} />
                <Subscripted text={line.label ?? ""} />
                <span>{typeset(line.y[index], 5)}</span>
              </Fragment>
            ))}
          </div>
        </>
      )}
    </div>
  );
}
