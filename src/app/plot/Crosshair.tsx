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
import type { Mark } from "../../figures/flat/figure.ts";
import type { Pane } from "../../figures/flat/page.ts";
import { colorOf, SCREEN } from "../../figures/flat/pens.ts";
import { Subscripted, Swatch } from "./legend-parts.tsx";

const CURSOR_STEPS: Record<string, number> = { ...KEY_STEPS, Home: -Infinity, End: Infinity };
/** The height of a row of the readout, in pixels. */
const ROW_HEIGHT = 19;
/** The readout lists as many lines as fit beside its heading and padding, within these limits. */
const LISTED_LINES = { least: 3, most: 12 };
/** In a plot of fewer pixels across, the readout has no room beside the rule. */
const LEAST_WIDTH_BESIDE = 480;
/** The gap between the rule and the readout, in pixels. */
const RULE_GAP = 12;

/** Beside the rule where there is room; in a narrow plot, sliding along so that it stays inside. */
function placement(rule: number, width: number): CSSProperties {
  if (width < LEAST_WIDTH_BESIDE) return { left: rule, translate: `${(-100 * rule) / width}%` };
  return rule > width / 2 ? { right: width - rule + RULE_GAP } : { left: rule + RULE_GAP };
}

/**
 * Reads out the labelled lines, which share their x values, at the sample nearest the pointer or chosen by
 * keys.
 */
export function Crosshair({ pane }: { pane: Pane }): ReactNode {
  const { plot, x, left, width, height } = pane;
  // Pixels from the left of the pane, or null while the crosshair is hidden.
  const [cursor, setCursor] = useState<number | null>(null);
  const lines = plot.marks.filter(({ label, kind }) => label && kind === "line");
  const xs = lines[0].x;
  const pixels = xs.map((value) => x(value) - left);
  const gaps = pixels.map((pixel) => Math.abs(pixel - (cursor ?? width / 2)));
  const index = gaps.indexOf(Math.min(...gaps));

  const listed = linesToList(lines, index, height);
  const heading = `${plot.x.label.split(" ")[0]} = ${typeset(xs[index], 6)}`;
  const spoken = listed.map((line) => `${line.label?.replaceAll("_", " ")}: ${typeset(line.y[index])}`);

  const follow = (event: PointerEvent): void =>
    setCursor(event.clientX - event.currentTarget.getBoundingClientRect().left);
  const step = (event: KeyboardEvent): void => {
    if (!(event.key in CURSOR_STEPS)) return;
    event.preventDefault();
    setCursor(pixels[clamp(index + CURSOR_STEPS[event.key], 0, xs.length - 1)]);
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
      onPointerLeave={({ pointerType }) => pointerType === "mouse" && setCursor(null)}
      onFocus={() => setCursor((before) => before ?? width / 2)}
      onBlur={() => setCursor(null)}
      onKeyDown={step}
    >
      {cursor !== null && (
        <CursorReadout pane={pane} listed={listed} index={index} rule={pixels[index]} heading={heading} />
      )}
    </div>
  );
}

/** Of more lines than there is room for, those furthest from zero are listed. They keep their order. */
function linesToList(lines: readonly Mark[], index: number, height: number): Mark[] {
  const defined = lines.filter((line) => Number.isFinite(line.y[index]));
  const room = clamp(Math.floor(height / ROW_HEIGHT) - 2, LISTED_LINES.least, LISTED_LINES.most);
  const largest = defined.toSorted((a, b) => Math.abs(b.y[index]) - Math.abs(a.y[index])).slice(0, room);
  return defined.filter((line) => largest.includes(line));
}

/** The rule at one sample, a dot where each listed line crosses it, and the list of their values. */
function CursorReadout({
  pane: { y, top, width },
  listed,
  index,
  rule,
  heading,
}: {
  pane: Pane;
  listed: readonly Mark[];
  index: number;
  /** Pixels from the left of the pane. */
  rule: number;
  heading: string;
}): ReactNode {
  return (
    <>
      <i className="crosshair-rule" style={{ left: rule }} />
      {listed.map((line) => (
        <i
          key={line.label}
          className="crosshair-dot"
          style={{
            left: rule,
            top: y(line.y[index]) - top,
            background: colorOf(line.pen, SCREEN),
          }}
        />
      ))}
      <div className="crosshair-values" style={placement(rule, width)}>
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
  );
}
