// Turns traced curves into a `Figure`: the marks to draw, the part of the plane to show, and the columns to
// export.

import type { Column } from "../../../figures/table.ts";
import { type Outcome, outcomeOf } from "../../../basis/errors.ts";
import { clamp } from "../../../basis/numbers.ts";
import { type Axes, PLAIN_AXES, isStretched } from "../../../geometry/axes.ts";
import { evaluateCurve } from "../../../geometry/evaluate/curve.ts";
import type { Curve } from "../../../geometry/model.ts";
import { classifyConic, conicComplement, isCircular } from "../../../geometry/operations/conics.ts";
import { ownRatioAt } from "../../../geometry/operations/knots.ts";
import { boundsOf, diagonalOf, type Vec3, widened } from "../../../geometry/vector.ts";
import { verbatim } from "../../../figures/text.ts";
import { extentOf, type Figure, type Mark, type Plot } from "../../../figures/flat/figure.ts";
import { type Pen, seriesPen } from "../../../figures/flat/pens.ts";
import { describeCurves } from "./describe.ts";
import { type DrawnCurve, placeAlong, polygonOfDrawn } from "./drawn-curve.ts";
import { combMarks, conicMark, constructionMarks, hullOf, joined, markOf, pointNames } from "./overlays.ts";
import type { Settings } from "./curve-set.ts";
import type { Trace } from "./trace.ts";
import { inView } from "./view-axes.ts";

/** What the figure shows, in the picture's coordinates. */
export interface Scene {
  /** The curve that is being edited, and then its variants. */
  readonly curves: readonly DrawnCurve[];
  /** One for each curve. */
  readonly traces: readonly Outcome<Trace>[];
  /** The index in `curves` of the one that the controls act on. */
  readonly chosen: number;
  /** The other curves of the edited curve's chain. */
  readonly linked?: readonly Trace[];
  /** The points that it is fitted to. */
  readonly data?: readonly Vec3[];
  /** The names and the stretch of the axes, where the curve is the graph of a function. */
  readonly axes?: Axes;
  readonly hidesPolygon?: boolean;
  /** The model's other curves. */
  readonly others: readonly Trace[];
}

/** A curve that could be traced. `k` is its place in the scene, which picks its pen. */
interface TracedCurve {
  readonly trace: Trace;
  readonly k: number;
  readonly curve: DrawnCurve;
  readonly label: string;
}

const POLYGON: Pen = { color: "muted", width: 1, opacity: 0.75 };
const HULL: Pen = { color: "muted", width: 1, opacity: 0.3 };
const OTHER: Pen = { color: "muted", width: 2.5, opacity: 0.35 };
/** The margin round the drawing, as a share of its size. */
const PADDING = 0.1;
/** Overlays may widen the view by this share of the polygon's size on each side. */
const OVERLAY_ROOM = 0.5;
/** The rest of a conic is sampled in this many steps. */
const CONIC_STEPS = 600;
/** More data points than this are drawn as smaller dots. */
const MOST_LARGE_DOTS = 300;
/** A drawing that is smaller than this share of its distance from the origin counts as a single point. */
const LEAST_RELATIVE_SIZE = 1e-11;

/** A single quadratic curve is an arc of a conic. */
export const isConic = ({ points, splineDirection }: DrawnCurve): boolean =>
  points.length === 3 && !splineDirection;

/** The kind of conic that a quadratic curve lies on, with circles told from other ellipses. */
export function conicName(curve: Curve): string {
  return isCircular(curve) ? "circle" : classifyConic(curve);
}

/** The figure of a scene, fitted to show all of it. Marks later in the list are drawn over earlier ones. */
export function curvesFigure(scene: Scene, settings: Settings): Figure {
  const { curves, traces, chosen, linked = [], others, data, axes = PLAIN_AXES, hidesPolygon } = scene;
  const { points } = curves[0];
  const description = describeCurves(curves);
  const drawn = tracedCurves(scene, description.labels);
  const subject = traces[chosen].value && curves[chosen];
  const rest = subject ? restOfConic(subject) : [];
  // These may reach far beyond the curve, so only their near parts count when the view is fitted.
  const farMarks = [
    ...(rest.length > 0 ? [conicMark(rest, chosen)] : []),
    ...(subject && settings.comb ? combMarks(subject, chosen) : []),
  ];
  const tight = tightPoints(curves[0]);

  const marks: Mark[] = [
    markOf("line", joined(others.map((trace) => trace.points)), OTHER),
    markOf("line", joined(linked.map((trace) => trace.points)), { ...seriesPen(0, 1.8), dash: "" }),
    ...(settings.offset !== 0 && !settings.along
      ? [axisMark(settings, [...points, ...linked.flatMap((trace) => trace.points)])]
      : []),
    ...drawn.map(({ trace, k, label }) =>
      markOf("line", trace.points, seriesPen(k, k === chosen ? 2.8 : 1.8), label),
    ),
    ...(hidesPolygon ? [] : [markOf("line", polygonOfDrawn(curves[0]), POLYGON, "Control polygon")]),
    ...(settings.hull ? [markOf("area", hullOf(points), HULL, "Convex hull")] : []),
    ...farMarks,
    ...marksAtParameter(subject, drawn, chosen, settings),
    ...(data ? [markOf("dots", data, seriesPen(1, data.length > MOST_LARGE_DOTS ? 1.5 : 2.6), "Data")] : []),
    ...(tight.length > 0 ? [markOf("rings", tight, seriesPen(3, 8.5), "Tight point")] : []),
    ...(hidesPolygon ? [] : [markOf("rings", points, { color: "ink", width: 4.5 }), pointNames(points)]),
  ];
  const inSight = [
    ...(hidesPolygon ? [] : points),
    ...drawn.flatMap(({ trace }) => trace.points),
    ...keptNear(points, farMarks),
    ...[...linked, ...others].flatMap((trace) => trace.points),
    ...(data ?? []),
  ];

  let { title } = description;
  if (linked.length > 0) title += `, in a chain of ${linked.length + 1}`;
  if (points.some(([, , z]) => z !== points[0][2])) title += `, seen along ${settings.along ?? "z"}`;
  return {
    title,
    plots: [{ name: "the curves", ...axesAround(inSight, axes), marks }],
    columns: columnsOf(drawn, points, settings),
  };
}

/** Leaves out the curves that could not be traced, and adds the kind of each conic to its label. */
function tracedCurves({ curves, traces }: Scene, labels: readonly string[]): TracedCurve[] {
  return traces.flatMap(({ value: trace }, k) => {
    if (!trace) return [];
    const conic = isConic(curves[k]) && outcomeOf(() => conicName(curves[k])).value;
    return [{ trace, k, curve: curves[k], label: conic ? `${labels[k]}: ${conic}` : labels[k] }];
  });
}

/** The control points of a spline that have a ratio q of their own. */
function tightPoints({ points, splineDirection }: DrawnCurve): Vec3[] {
  return points.filter((_, k) => splineDirection && ownRatioAt(splineDirection, points.length, k) !== null);
}

/** The construction on the chosen curve, and a dot on every curve at the same share along it. */
function marksAtParameter(
  subject: DrawnCurve | undefined,
  drawn: readonly TracedCurve[],
  chosen: number,
  settings: Settings,
): Mark[] {
  const place = subject && placeAlong(subject, settings.share);
  const construction =
    place && settings.construction !== "none"
      ? constructionMarks(place.piece, place.t, settings.construction, chosen)
      : [];
  const dotted = settings.construction === "none" ? [] : drawn;
  return [
    ...construction,
    ...dotted.map(({ curve, k }) => {
      const { piece, t } = placeAlong(curve, settings.share);
      const { point } = evaluateCurve(piece, t);
      return markOf("dots", [point], seriesPen(k, k === chosen ? 5 : 3.5));
    }),
  ];
}

/** The samples, control points and weights, for export as CSV. */
function columnsOf(drawn: readonly TracedCurve[], points: readonly Vec3[], settings: Settings): Column[] {
  const coordinates = (name: string, list: readonly Vec3[]): Column[] =>
    inView(PLAIN_AXES.names, settings.along).map((axis, c) => [
      `${axis} (${name})`,
      list.map((point) => point[c]),
    ]);
  return [
    ...drawn.flatMap(({ trace, label }): Column[] => [
      [`t (${label})`, trace.parameters],
      ...coordinates(label, trace.points),
      [`position (${label})`, trace.positions],
    ]),
    ...coordinates("control points", points),
    ...drawn.flatMap(({ curve: { weights }, label }): Column[] =>
      weights ? [[`weight (${label})`, weights]] : [],
    ),
  ];
}

/** The axis that Revolve would turn the curve about. The z axis points at the eye, so it is not drawn. */
function axisMark({ axis, offset }: Settings, points: readonly Vec3[]): Mark {
  const { min, max } = widened(boundsOf(points), diagonalOf(boundsOf(points)));
  const ends = [min, max].map(([x, y]): Vec3 => (axis === "x" ? [x, offset, 0] : [offset, y, 0]));
  return markOf("line", axis === "z" ? [] : ends, { color: "muted", width: 1, dash: "10 3 2 3" }, "Axis");
}

function restOfConic(curve: Curve): Vec3[][] {
  const type = isConic(curve) && outcomeOf(() => classifyConic(curve)).value;
  return type && type !== "segment" ? conicComplement(curve, CONIC_STEPS) : [];
}

/**
 * The points of the marks, pulled in to near the polygon. Overlays get some room, but a conic may be endless.
 */
function keptNear(polygon: readonly Vec3[], marks: readonly Mark[]): Vec3[] {
  const { min, max } = boundsOf(polygon);
  const reach = OVERLAY_ROOM * diagonalOf({ min, max });
  return marks
    .flatMap(({ x, y }) =>
      x.map((_, k): Vec3 => [
        clamp(x[k], min[0] - reach, max[0] + reach),
        clamp(y[k], min[1] - reach, max[1] + reach),
        0,
      ]),
    )
    .filter((point) => point.every(Number.isFinite));
}

/** Axes that show all these points. They have one scale, unless they measure different quantities. */
function axesAround(points: readonly Vec3[], { names, stretch }: Axes): Pick<Plot, "x" | "y" | "isometric"> {
  const [xName, yName] = names.map(verbatim);
  if (isStretched(stretch)) {
    const [x, y] = [0, 1].map((c) => extentOf([points.map((point) => point[c])], PADDING / 2));
    return { x: { label: xName, domain: x }, y: { label: yName, domain: y } };
  }
  const { min, max } = boundsOf(points);
  const reach = Math.max(...[min[0], min[1], max[0], max[1]].map(Math.abs));
  const size = Math.max(max[0] - min[0], max[1] - min[1]);
  const margin = size > LEAST_RELATIVE_SIZE * reach ? PADDING * size : Math.max(1e-9 * reach, 1);
  return {
    x: { label: xName, domain: [min[0] - margin, max[0] + margin] },
    y: { label: yName, domain: [min[1] - margin, max[1] + margin] },
    isometric: true,
  };
}
