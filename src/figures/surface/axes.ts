// What annotates a 3D picture: the box of axes with its grid and scales, and the names of control points.

import { between, clamp, type Interval } from "../../basis/numbers.ts";
import type { Model, Patch } from "../../geometry/model.ts";
import { type Bounds, centreOf, type Vec3, withCoordinate } from "../../geometry/vector.ts";
import { cornersOf } from "./camera.ts";
import { group, label, type Markup, pathOf, rounded } from "../markup.ts";
import type { Pixel, Projection } from "./projection.ts";
import { textWidth, verbatim } from "../text.ts";
import { PLAIN_AXES } from "../../geometry/axes.ts";
import { ticksOf } from "../ticks.ts";

/** A box with a scale along each axis. */
export interface AxesBox {
  readonly bounds: Bounds;
  readonly up: Model["up"];
  /** What the scales read, where a graph is drawn stretched. The default is the box's own coordinates. */
  readonly ranges?: readonly Interval[];
  readonly names?: readonly string[];
}

/** The colours of everything but the surface. On screen they are CSS variables, which follow the theme. */
export interface Inks {
  readonly ink: string;
  readonly muted: string;
  readonly grid: string;
  readonly background: string;
}

export const PAPER_INKS: Inks = { ink: "#111111", muted: "#666666", grid: "#dcdcdc", background: "#ffffff" };

/** Pixels between ticks: room for a label beside a slanted axis. */
const TICK_ROOM = 44;

/** However long a scale is, about so many ticks are enough. */
const MOST_TICKS = 7;
/** In pixels: the length of a tick, and the distance from the edge to the near side of its label. */
const TICK_LENGTH = 4;
const TICK_LABEL_GAP = 7;

/** The three walls of the box that lie behind its contents, with grid lines, and a scale along an outer edge for each axis. */
export function axesMarkup(box: AxesBox, projection: Projection, inks: Inks): Markup {
  const { bounds, up, ranges, names = PLAIN_AXES.names } = box;
  const { min, max } = bounds;
  const { project } = projection;
  if (cornersOf(bounds).some((corner) => project(corner).depth <= 0)) return group({}, []);
  const { far, near } = farAndNearCorners(bounds, projection.axes[2]);
  const line = (...points: Vec3[]): number[] => points.map(project).flatMap(({ x, y }) => [x, y]);
  const centre = project(centreOf(bounds));
  const grid: number[][] = [];
  const edges: number[][] = [];
  const scales: number[][] = [];
  const labels: Markup[] = [];
  const taken: Pixel[] = [];

  for (const axis of [0, 1, 2]) {
    const isUpright = "xyz"[axis] === up;
    const at = (point: Vec3, share: number): Vec3 =>
      withCoordinate(point, axis, between([min[axis], max[axis]], share));
    const middleOf = (point: Vec3): Pixel => project(at(point, 0.5));
    // Two walls run along this axis. They meet in an edge through the far corner, and each ends in an outer edge.
    const outer = [(axis + 1) % 3, (axis + 2) % 3].map((other) => withCoordinate(far, other, near[other]));
    edges.push(...[far, ...outer].map((point) => line(at(point, 0), at(point, 1))));
    // The scale goes on the left one for the upright axis, and on the lower one for the others.
    const [edge] = outer.toSorted((a, b) =>
      isUpright ? middleOf(a).x - middleOf(b).x : middleOf(b).y - middleOf(a).y,
    );
    const [from, to] = [0, 1].map((share) => project(at(edge, share)));
    const pixels = Math.hypot(to.x - from.x, to.y - from.y);
    // An axis that is seen nearly end on has no room for a scale.
    if (pixels < TICK_ROOM / 2) continue;

    const out = outwardNormal(from, to, centre, isUpright);
    const beside = ({ x, y }: Pixel, by: number): Pixel => ({ x: x + by * out.x, y: y + by * out.y });
    const marks = scaleMarks(ranges?.[axis] ?? [min[axis], max[axis]], pixels, out);
    for (const { share, text } of marks) {
      const place = project(at(edge, share));
      const tickEnd = beside(place, TICK_LENGTH);
      grid.push(line(at(outer[0], share), at(far, share), at(outer[1], share)));
      scales.push([place.x, place.y, tickEnd.x, tickEnd.y]);
      // Two scales may both have a mark at the corner where they meet.
      const middle = beside(place, TICK_LABEL_GAP + reach(text, out));
      if (!isCrowded(text, middle, taken)) labels.push(label(text, middle, { "font-size": 11 }));
      taken.push(middle);
    }
    scales.push(line(at(edge, 0), at(edge, 1)));
    const widest = Math.max(0, ...marks.map(({ text }) => reach(text, out)));
    const namePlace = beside(middleOf(edge), (names[axis].length > 1 ? 20 : 15) + 2 * widest);
    labels.push(axisName(names[axis], namePlace, to.x - from.x, to.y - from.y));
  }
  return group({ class: "axes" }, [
    boxLines({ grid, edges, scales }, inks),
    group({ fill: inks.ink }, labels),
  ]);
}

function boxLines(
  { grid, edges, scales }: Record<"grid" | "edges" | "scales", number[][]>,
  inks: Inks,
): Markup {
  return group({ fill: "none", "stroke-width": 0.7 }, [
    pathOf(grid, { stroke: inks.grid }),
    pathOf(edges, { stroke: inks.muted, "stroke-width": 0.5 }),
    pathOf(scales, { stroke: inks.ink }),
  ]);
}

/** The unit vector that is square to an edge in the picture and points away from the box, to where the labels go. */
function outwardNormal(from: Pixel, to: Pixel, centre: Pixel, isUpright: boolean): Pixel {
  const pixels = Math.hypot(to.x - from.x, to.y - from.y);
  const turn = Math.sign((to.y - from.y) * (from.x - centre.x) - (to.x - from.x) * (from.y - centre.y));
  // A flat box that is seen edge on has its centre in line with the edge, and so no outer side.
  const side = turn || (isUpright ? 1 : -1);
  return { x: (side * (to.y - from.y)) / pixels, y: (side * (from.x - to.x)) / pixels };
}

/** `back` points towards the eye. The three walls meet at the far corner. */
function farAndNearCorners({ min, max }: Bounds, back: Vec3): { far: Vec3; near: Vec3 } {
  let far = min;
  let near = max;
  for (const axis of [0, 1, 2]) {
    if (back[axis] < 0) {
      far = withCoordinate(far, axis, max[axis]);
      near = withCoordinate(near, axis, min[axis]);
    }
  }
  return { far, near };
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
  // Neighbouring labels must clear each other either sideways, by their width, or upwards, by their height.
  const fits = (own: readonly ScaleMark[]): boolean =>
    own.every(
      ({ text }) =>
        Math.min((textWidth(text) + 4) / Math.abs(out.y), 15 / Math.abs(out.x)) <
        pixels * (own[1].share - own[0].share),
    );
  const most = clamp(Math.round(pixels / TICK_ROOM), 2, MOST_TICKS);
  // A scale needs two marks, which a small count may not give.
  return (
    [most, most / 2, 1, most + 2].map(marksFor).find((own) => own.length > 1 && fits(own)) ?? marksFor(1)
  );
}

/** How far a label reaches from its middle in a direction. */
function reach(text: string, { x, y }: Pixel): number {
  return 0.43 * textWidth(text) * Math.abs(x) + 6 * Math.abs(y);
}

/** Whether a label here would overlap one whose middle is among those taken. */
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

/** Writes P_ij beside each control point that is shown, unless it would overlap an earlier label. */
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
