import { between, clamp, type Interval } from "../../basis/numbers.ts";
import type { Model, Patch } from "../../geometry/model.ts";
import { type Bounds, centreOf, type Vec3, withCoordinate } from "../../geometry/vector.ts";
import { cornersOf } from "./camera.ts";
import { group, label, type Markup, pathOf, rounded } from "../markup.ts";
import type { Pixel, Projection } from "./projection.ts";
import { textWidth, verbatim } from "../text.ts";
import { PLAIN_AXES } from "../../geometry/axes.ts";
import { ticksOf } from "../ticks.ts";

/** A box with scales on it. They read `ranges`, where a graph is drawn stretched, and otherwise the box's own coordinates. */
export interface AxesBox {
  readonly bounds: Bounds;
  readonly up: Model["up"];
  readonly ranges?: readonly Interval[];
  readonly names?: readonly string[];
}

export interface Inks {
  readonly ink: string;
  readonly muted: string;
  readonly grid: string;
  readonly background: string;
}

export const PAPER_INKS: Inks = { ink: "#111111", muted: "#666666", grid: "#dcdcdc", background: "#ffffff" };

/** Pixels between ticks: room for a label beside a slanted axis. */
const TICK_ROOM = 44;

/** The three walls of the box that lie behind its contents, with grid lines, and a scale along an outer edge for each axis. */
export function axesMarkup(
  { bounds, up, ranges, names = PLAIN_AXES.names }: AxesBox,
  { project, axes: [, , back] }: Projection,
  inks: Inks,
): Markup {
  const { min, max } = bounds;
  if (cornersOf(bounds).some((corner) => project(corner).depth <= 0)) return group({}, []);
  const [far, near] = farAndNearCorners(bounds, back);
  const line = (...points: Vec3[]): number[] => points.map(project).flatMap(({ x, y }) => [x, y]);
  const centre = project(centreOf(bounds));
  const [grid, edges, scales]: number[][][] = [[], [], []];
  const labels: Markup[] = [];
  const taken: Pixel[] = [];

  [0, 1, 2].forEach((axis) => {
    const at = (point: Vec3, share: number): Vec3 =>
      withCoordinate(point, axis, between([min[axis], max[axis]], share));
    // The two edges where a wall along this axis ends.
    const rims = [1, 2]
      .map((step) => (axis + step) % 3)
      .map((other) => ({ other, point: withCoordinate(far, other, near[other]) }));
    edges.push(...[far, ...rims.map(({ point }) => point)].map((point) => line(at(point, 0), at(point, 1))));
    const sideways = (point: Vec3): Pixel => project(at(point, 0.5));
    // The scale goes on the left rim for the upright axis, and on the lower rim for the others.
    const [rim] = rims
      .map(({ point }) => point)
      .sort((a, b) => ("xyz"[axis] === up ? sideways(a).x - sideways(b).x : sideways(b).y - sideways(a).y));
    const [from, to] = [0, 1].map((share) => project(at(rim, share)));
    const pixels = Math.hypot(to.x - from.x, to.y - from.y);
    if (pixels < TICK_ROOM / 2) return;

    const side =
      Math.sign((to.y - from.y) * (from.x - centre.x) - (to.x - from.x) * (from.y - centre.y)) ||
      ("xyz"[axis] === up ? 1 : -1);
    // This unit vector is square to the edge and points away from the box, to where the labels go.
    const out = { x: (side * (to.y - from.y)) / pixels, y: (side * (from.x - to.x)) / pixels };
    const beside = ({ x, y }: Pixel, by: number): Pixel => ({ x: x + by * out.x, y: y + by * out.y });
    const marks = scaleMarks(ranges?.[axis] ?? [min[axis], max[axis]], pixels, out);
    for (const { share, text } of marks) {
      const place = project(at(rim, share));
      grid.push(line(at(rims[0].point, share), at(far, share), at(rims[1].point, share)));
      scales.push([place.x, place.y, beside(place, 4).x, beside(place, 4).y]);
      // Two scales may both have a mark at the corner where they meet.
      const middle = beside(place, 7 + reach(text, out));
      if (!isCrowded(text, middle, taken)) labels.push(label(text, middle, { "font-size": 11 }));
      taken.push(middle);
    }
    scales.push(line(at(rim, 0), at(rim, 1)));
    const widest = Math.max(0, ...marks.map(({ text }) => reach(text, out)));
    labels.push(
      axisName(
        names[axis],
        beside(project(at(rim, 0.5)), (names[axis].length > 1 ? 20 : 15) + 2 * widest),
        to.x - from.x,
        to.y - from.y,
      ),
    );
  });
  return group({ class: "axes" }, [
    group({ fill: "none", "stroke-width": 0.7 }, [
      pathOf(grid, { stroke: inks.grid }),
      pathOf(edges, { stroke: inks.muted, "stroke-width": 0.5 }),
      pathOf(scales, { stroke: inks.ink }),
    ]),
    group({ fill: inks.ink }, labels),
  ]);
}

/** `back` points towards the eye. The three walls meet at the far corner. */
function farAndNearCorners({ min, max }: Bounds, back: Vec3): Vec3[] {
  return [min, max].map((side, k): Vec3 =>
    [0, 1, 2].reduce(
      (point, axis) => (back[axis] < 0 ? withCoordinate(point, axis, [max, min][k][axis]) : point),
      side,
    ),
  );
}

interface ScaleMark {
  /** How far along its edge it lies, from 0 to 1. */
  readonly share: number;
  readonly text: string;
}

/** Marks whose labels have room beside an edge that is `pixels` long. They stand off it in the direction `out`. */
function scaleMarks([low, high]: Interval, pixels: number, out: Pixel): ScaleMark[] {
  const marksFor = (count: number): ScaleMark[] =>
    ticksOf({ domain: [low, high] }, count).map(({ value, label: text }) => ({
      share: (value - low) / (high - low),
      text,
    }));
  const fits = (own: readonly ScaleMark[]): boolean =>
    own.every(
      ({ text }) =>
        Math.min((textWidth(text) + 4) / Math.abs(out.y), 15 / Math.abs(out.x)) <
        pixels * (own[1].share - own[0].share),
    );
  const most = clamp(Math.round(pixels / TICK_ROOM), 2, 7);
  // A scale needs two marks, which a small count may not give.
  return (
    [most, most / 2, 1, most + 2].map(marksFor).find((own) => own.length > 1 && fits(own)) ?? marksFor(1)
  );
}

/** How far a label reaches from its middle in a direction. */
function reach(text: string, { x, y }: Pixel): number {
  return 0.43 * textWidth(text) * Math.abs(x) + 6 * Math.abs(y);
}

function isCrowded(text: string, middle: Pixel, taken: readonly Pixel[]): boolean {
  return taken.some(
    ({ x, y }) => Math.abs(x - middle.x) < 0.85 * textWidth(text) + 3 && Math.abs(y - middle.y) < 9,
  );
}

/** A letter stands upright and in italics. A longer name runs along its axis, which goes by (dx, dy). */
function axisName(name: string, place: Pixel, dx: number, dy: number): Markup {
  if (name.length === 1) return label(verbatim(name), place, { "font-style": "italic" });
  const slant = (Math.atan(dy / dx) * 180) / Math.PI;
  // Nearly upright names read upwards.
  const degrees = slant > 75 ? slant - 180 : slant;
  return label(verbatim(name), place, {
    "font-size": 12,
    transform: `rotate(${rounded(degrees)} ${rounded(place.x)} ${rounded(place.y)})`,
  });
}

/** More labels than this would only cover one another. */
const MOST_LABELS = 200;

/** P_ij beside each control point that is shown. */
export function pointLabels(
  { points }: Patch,
  { project }: Projection,
  inks: Inks,
  isShown: (point: Vec3) => boolean = () => true,
): Markup {
  const taken: Pixel[] = [];
  const labels = points.flatMap((row, i) =>
    row.flatMap((point, j) => {
      const place = project(point);
      if (
        place.depth <= 0 ||
        taken.length === MOST_LABELS ||
        !isShown(point) ||
        taken.some(({ x, y }) => Math.abs(x - place.x) < 20 && Math.abs(y - place.y) < 11)
      )
        return [];
      taken.push(place);
      return [
        label(
          `P_{${i}${points.length > 10 || row.length > 10 ? "," : ""}${j}}`,
          { x: place.x + 5, y: place.y - 9 },
          { "text-anchor": "start" },
        ),
      ];
    }),
  );
  // Each stands on a halo of its own, so that it can be read over lines.
  return group({ "font-size": 12 }, [
    group(
      {
        fill: inks.background,
        stroke: inks.background,
        "stroke-width": 3,
        "stroke-linejoin": "round",
        opacity: 0.8,
        "aria-hidden": "true",
      },
      labels,
    ),
    group({ fill: inks.ink }, labels),
  ]);
}
