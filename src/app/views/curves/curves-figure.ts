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

export interface Scene {
  readonly curves: readonly DrawnCurve[];
  /** One for each curve. */
  readonly traces: readonly Outcome<Trace>[];
  readonly chosen: number;
  /** The rest of its chain. */
  readonly linked?: readonly Trace[];
  /** The points that it is fitted to. */
  readonly data?: readonly Vec3[];
  /** Those of a graph. */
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
/** As shares of the polygon's size. */
const PADDING = 0.1;
const OVERLAY_ROOM = 0.5;

export const isConic = ({ points, splineDirection }: DrawnCurve): boolean =>
  points.length === 3 && !splineDirection;

export function conicName(curve: Curve): string {
  return isCircular(curve) ? "circle" : classifyConic(curve);
}

export function curvesFigure(
  { curves, traces, chosen, linked = [], others, data, axes = PLAIN_AXES, hidesPolygon }: Scene,
  settings: Settings,
): Figure {
  const { points, splineDirection } = curves[0];
  const { title: own, labels } = describeCurves(curves);
  const title = linked.length > 0 ? `${own}, in a chain of ${linked.length + 1}` : own;
  const drawn = traces.flatMap(({ value: trace }, k) => {
    if (!trace) return [];
    const conic = isConic(curves[k]) && outcomeOf(() => conicName(curves[k])).value;
    return [{ trace, k, curve: curves[k], label: conic ? `${labels[k]}: ${conic}` : labels[k] }];
  });
  const subject = traces[chosen].value && curves[chosen];
  const rest = subject ? restOfConic(subject) : [];
  // These may reach far beyond the curve, so only their near parts count when the view is fitted.
  const farMarks = [
    ...(rest.length > 0 ? [conicMark(rest, chosen)] : []),
    ...(subject && settings.comb ? combMarks(subject, chosen) : []),
  ];
  const tight = points.filter(
    (_, k) => splineDirection && ownRatioAt(splineDirection, points.length, k) !== null,
  );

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
    ...(data ? [markOf("dots", data, seriesPen(1, data.length > 300 ? 1.5 : 2.6), "Data")] : []),
    ...(tight.length > 0 ? [markOf("rings", tight, seriesPen(3, 8.5), "Tight point")] : []),
    ...(hidesPolygon ? [] : [markOf("rings", points, { color: "ink", width: 4.5 }), pointNames(points)]),
  ];
  return {
    title: points.some(([, , z]) => z !== points[0][2])
      ? `${title}, seen along ${settings.along ?? "z"}`
      : title,
    plots: [
      {
        name: "the curves",
        ...overview(
          [
            ...(hidesPolygon ? [] : points),
            ...drawn.flatMap(({ trace }) => trace.points),
            ...keptNear(points, farMarks),
            ...[...linked, ...others].flatMap((trace) => trace.points),
            ...(data ?? []),
          ],
          axes,
        ),
        marks,
      },
    ],
    columns: columnsOf(drawn, points, settings),
  };
}

/** The construction on the chosen curve, and a bead on every curve at the same share along it. */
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
  const beads = settings.construction === "none" ? [] : drawn;
  return [
    ...construction,
    ...beads.map(({ curve, k }) => {
      const { piece, t } = placeAlong(curve, settings.share);
      const { point } = evaluateCurve(piece, t);
      return markOf("dots", [point], seriesPen(k, k === chosen ? 5 : 3.5));
    }),
  ];
}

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

function axisMark({ axis, offset }: Settings, points: readonly Vec3[]): Mark {
  const { min, max } = widened(boundsOf(points), diagonalOf(boundsOf(points)));
  const ends = [min, max].map(([x, y]): Vec3 => (axis === "x" ? [x, offset, 0] : [offset, y, 0]));
  return markOf("line", axis === "z" ? [] : ends, { color: "muted", width: 1, dash: "10 3 2 3" }, "Axis");
}

function restOfConic(curve: Curve): Vec3[][] {
  const type = isConic(curve) && outcomeOf(() => classifyConic(curve)).value;
  return type && type !== "segment" ? conicComplement(curve, 600) : [];
}

/** Overlays earn some room, but the rest of a conic may be endless. */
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

function overview(points: readonly Vec3[], { names, stretch }: Axes): Pick<Plot, "x" | "y" | "isometric"> {
  const [xName, yName] = names.map(verbatim);
  if (isStretched(stretch)) {
    const [x, y] = [0, 1].map((c) => extentOf([points.map((point) => point[c])], PADDING / 2));
    return { x: { label: xName, domain: x }, y: { label: yName, domain: y } };
  }
  const { min, max } = boundsOf(points);
  const reach = Math.max(...[min[0], min[1], max[0], max[1]].map(Math.abs));
  const size = Math.max(max[0] - min[0], max[1] - min[1]);
  const margin = size > 1e-11 * reach ? PADDING * size : Math.max(1e-9 * reach, 1);
  return {
    x: { label: xName, domain: [min[0] - margin, max[0] + margin] },
    y: { label: yName, domain: [min[1] - margin, max[1] + margin] },
    isometric: true,
  };
}
