import { BEZIER } from "../../../basis/basis.ts";
import { transpose } from "../../../basis/matrix.ts";
import { between, clamp, evenSteps, type Interval } from "../../../basis/numbers.ts";
import { binomialRow } from "../../../basis/q-calculus.ts";
import { cached, once } from "../../../geometry/collections.ts";
import { descend } from "../../../geometry/evaluate/closest.ts";
import { rescaled } from "../../../geometry/evaluate/surface-jet.ts";
import { surfaceAlong, type SurfaceAlong } from "../../../geometry/evaluate/surface.ts";
import { type Direction, type Patch, rearrange } from "../../../geometry/model.ts";
import type { CutCurve, CutSurface } from "../../../geometry/operations/b-spline.ts";
import { inverted, placedBy, type Placement, turnedBy } from "../../../geometry/placement.ts";
import { mapLines, netOfLines, type Polygon, transform } from "../../../geometry/polygon.ts";
import {
  add,
  boundsOf,
  cross,
  diagonalOf,
  distance,
  dot,
  length,
  normalize,
  scale,
  subtract,
  type Vec3,
} from "../../../geometry/vector.ts";
import {
  arcsBetween,
  CLOSING,
  ellipsePath,
  ENDLESS,
  linePath,
  nearestOn,
  overlap,
  partOfPiece,
  type Path,
  pieceAt,
  type Portion,
  portionsOf,
  TURN,
  wrapped,
} from "./paths.ts";

export type Uv = readonly [number, number];

/** A CAD file's surface, which faces are cut from, in that file's own parameters. */
export interface Carrier {
  /** They may be endless. */
  readonly domains: readonly Interval[];
  readonly periods: readonly (number | undefined)[];
  /** The knots in each direction. A face that ends at one, but for rounding, is made to end there. */
  readonly breaks: readonly (readonly number[])[];
  pointAt(uv: Uv): Vec3;
  /** The parameters of a point on it. `near` is those of a neighbour. */
  uvOf(point: Vec3, near?: Uv): Uv;
  patches(u: Interval, v: Interval): Patch[];
  /** A cone's other half, beyond its apex. */
  readonly otherHalf?: Carrier;
}

export function planeCarrier(frame: Placement, domains = [ENDLESS, ENDLESS]): Carrier {
  const [back, pointAt] = [inverted(frame), ([u, v]: Uv): Vec3 => placedBy(frame, [u, v, 0])];
  return {
    domains,
    periods: [],
    breaks: [[], []],
    pointAt,
    uvOf(point) {
      const [u, v] = placedBy(back, point);
      return [u, v];
    },
    patches: (us, vs) => [{ points: us.map((u) => vs.map((v) => pointAt([u, v]))) }],
  };
}

/** u is the angle about the frame's z axis, and v the profile's parameter. */
export function revolvedCarrier(frame: Placement, profile: Path, angles: Interval = [0, TURN]): Carrier {
  const back = inverted(frame);
  const turned = (point: Vec3, [cos, sin]: Vec3): Vec3 => {
    const [x, y, z] = placedBy(back, point);
    // What lies on the axis but for rounding is a pole.
    const isOnAxis = Math.hypot(x, y) < 1e-13 * (length(point) + length(frame.origin));
    return placedBy(frame, isOnAxis ? [0, 0, z] : [x * cos - y * sin, x * sin + y * cos, z]);
  };
  const start = profile.pointAt(clamp(0, ...profile.domain));
  return {
    domains: [angles, profile.domain],
    periods: [angles[1] - angles[0] > TURN - 1e-6 ? TURN : undefined, profile.period],
    breaks: [[], profile.breaks ?? []],
    pointAt: ([u, v]) => turned(profile.pointAt(v), [Math.cos(u), Math.sin(u), 0]),
    uvOf(point) {
      const [x, y, z] = placedBy(back, point);
      const radius = Math.hypot(x, y);
      const v = nearestOn(
        profile,
        (each) => {
          const [a, b, c] = placedBy(back, each);
          return Math.hypot(Math.hypot(a, b) - radius, c - z);
        },
        2 * (distance(point, frame.origin) + distance(start, frame.origin)),
      );
      const [a, b] = placedBy(back, profile.pointAt(v));
      // Into the turn that is centred on the surface's own angles.
      const low = (angles[0] + angles[1]) / 2 - Math.PI;
      return [low + wrapped(Math.atan2(y, x) - Math.atan2(b, a) - low, TURN), v];
    },
    patches: (u, v) =>
      arcsBetween(...u).flatMap((arc) =>
        profile.pieces(...v).map(({ points, weights }) => ({
          points: arc.points.map((corner) => points.map((point) => turned(point, corner))),
          weights: arc.weights.map((weight) => points.map((_, j) => weight * (weights?.[j] ?? 1))),
        })),
      ),
  };
}

/** A cylinder has a half angle of 0. v is the height, and ends at the apex. */
export function coneCarrier(frame: Placement, radius: number, halfAngle = 0): Carrier {
  const over = (domain: Interval): Carrier =>
    revolvedCarrier(
      frame,
      linePath(placedBy(frame, [radius, 0, 0]), turnedBy(frame, [Math.tan(halfAngle), 0, 1]), domain),
    );
  if (halfAngle === 0) return over(ENDLESS);
  const apex = -radius / Math.tan(halfAngle);
  const halves = [over([apex, Infinity]), over([-Infinity, apex])];
  const [own, otherHalf] = halfAngle > 0 ? halves : halves.toReversed();
  return { ...own, otherHalf };
}

/** A sphere has a major radius of 0. v is the angle from the equator. */
export function torusCarrier(frame: Placement, major: number, minor: number): Carrier {
  const [x, y, z] = frame.axes;
  const circle = { origin: placedBy(frame, [major, 0, 0]), axes: [scale(x, minor), scale(z, minor), y] };
  const back = inverted(frame);
  return {
    ...revolvedCarrier(frame, ellipsePath(circle, major === 0 ? [-Math.PI / 2, Math.PI / 2] : undefined)),
    uvOf(point) {
      const [a, b, height] = placedBy(back, point);
      const miss = (radius: number): number => Math.abs(Math.hypot(radius - major, height) - minor);
      // A thick torus passes through its own axis, so a point may come from the circle on the far side.
      const side = major > 0 && miss(-Math.hypot(a, b)) < miss(Math.hypot(a, b)) ? -1 : 1;
      const v = Math.atan2(height, side * Math.hypot(a, b) - major);
      return [wrapped(Math.atan2(side * b, side * a), TURN), major === 0 ? v : wrapped(v, TURN)];
    },
  };
}

/** u is the path's parameter, and v counts `step`s. */
export function extrudedCarrier(path: Path, step: Vec3, steps = ENDLESS): Carrier {
  const start = path.pointAt(clamp(0, ...path.domain));
  return {
    domains: [path.domain, steps],
    periods: [path.period],
    breaks: [path.breaks ?? [], []],
    pointAt: ([u, v]) => add(path.pointAt(u), scale(step, v)),
    uvOf(point) {
      // A line may lie at a flat angle to the step, so it is searched far out.
      const u = nearestOn(
        path,
        (each) => length(cross(subtract(point, each), normalize(step))),
        100 * distance(point, start),
      );
      return [u, dot(subtract(point, path.pointAt(u)), step) / dot(step, step)];
    },
    patches: (u, v) =>
      path.pieces(...u).map(({ points, weights }) => ({
        points: points.map((point) => v.map((count) => add(point, scale(step, count)))),
        ...(weights && { weights: weights.map((weight) => [weight, weight]) }),
      })),
  };
}

/** With u and v changed over, and so facing the other way. */
export function transposed(carrier: Carrier): Carrier {
  const swap = ([u, v]: Uv): Uv => [v, u];
  return {
    domains: carrier.domains.toReversed(),
    periods: [carrier.periods[1], carrier.periods[0]],
    breaks: carrier.breaks.toReversed(),
    pointAt: (uv) => carrier.pointAt(swap(uv)),
    uvOf: (point, near) => swap(carrier.uvOf(point, near && swap(near))),
    patches: (u, v) => carrier.patches(v, u).map((patch) => rearrange(patch, transpose)),
  };
}

export function splineCarrier({ breaks, patches }: CutSurface, ranges = [ENDLESS, ENDLESS]): Carrier {
  const wholes = breaks.map((own): Interval => [own[0], own[own.length - 1]]);
  const widths = wholes.map(([from, to]) => to - from);
  const columns = patches[0].length;
  const alongPatch = cached((index) =>
    surfaceAlong({ ...patches[Math.floor(index / columns)][index % columns], u: BEZIER, v: BEZIER }),
  );
  /** Over [0, 1]². */
  const along: SurfaceAlong = (x, y) => {
    const [u, v] = [x, y].map((share, k) => pieceAt(breaks[k], wholes[k][0] + share * widths[k]));
    const [a, b] = [u, v].map(({ index }, k) => widths[k] / (breaks[k][index + 1] - breaks[k][index]));
    return rescaled(alongPatch(u.index * columns + v.index)(u.share, v.share), a, b);
  };
  const size =
    diagonalOf(
      boundsOf(patches.flatMap((row) => row.flatMap(({ points }) => [points[0][0], points[1][1]]))),
    ) || 1;
  const closes = (k: number): boolean =>
    [0, 0.37, 0.71, 1].every((share) => {
      const [first, last] = [0, 1].map((end) => (k === 0 ? along(end, share) : along(share, end)).point);
      return distance(first, last) <= CLOSING * size;
    });
  const domains = wholes.map((whole, k) => overlap(whole, ranges[k]));
  const periods = widths.map((width, k) =>
    domains[k][1] - domains[k][0] === width && closes(k) ? width : undefined,
  );
  const samples = once(() => {
    const [xs, ys] = breaks.map((own, k) => {
      const steps = evenSteps(own.length > 20 ? 1 : 4).slice(1);
      return [
        0,
        ...own
          .slice(1)
          .flatMap((end, j) => steps.map((share) => (between([own[j], end], share) - own[0]) / widths[k])),
      ];
    });
    return xs.flatMap((x) => ys.map((y) => ({ x, y, point: along(x, y).point })));
  });
  let usualGap = 0;
  return {
    domains,
    periods,
    breaks,
    pointAt(uv) {
      const [u, v] = uv.map((t, k) => pieceAt(breaks[k], t, periods[k]));
      return alongPatch(u.index * columns + v.index)(u.share, v.share).point;
    },
    uvOf(point, near) {
      let foot =
        near &&
        descend(along, point, (near[0] - wholes[0][0]) / widths[0], (near[1] - wholes[1][0]) / widths[1], 20);
      // Edges lie a little off their surface. A point that is much further off than the last has lost its way.
      if (!foot || foot.gap > 3 * usualGap + 1e-7 * size) {
        const starts = smallest(samples(), (sample) => distance(sample.point, point), 6).map(({ x, y }) =>
          descend(along, point, x, y, 30),
        );
        foot = [...(foot ? [foot] : []), ...starts].reduce((best, each) =>
          each.gap < best.gap - 1e-9 * size ? each : best,
        );
        usualGap = Math.max(usualGap, Math.min(foot.gap, 1e-3 * size));
      }
      return [between(wholes[0], foot.x), between(wholes[1], foot.y)];
    },
    patches(u, v) {
      const [across, down] = [u, v].map((range, k) => portionsOf(breaks[k], range, periods[k]));
      const part = (patch: Patch, direction: Direction, portion: Portion): Patch =>
        portion.to - portion.from === 1
          ? patch
          : mapLines(patch, direction, (line) => partOfPiece(line, portion));
      return across.flatMap((i) => down.map((j) => part(part(patches[i.index][j.index], "u", i), "v", j)));
    },
  };
}

function smallest<T>(items: readonly T[], sizeOf: (item: T) => number, count: number): T[] {
  const best: { item: T; size: number }[] = [];
  for (const item of items) {
    const size = sizeOf(item);
    if (best.length === count && size >= best[count - 1].size) continue;
    best[Math.min(best.length, count - 1)] = { item, size };
    best.sort((a, b) => a.size - b.size);
  }
  return best.map(({ item }) => item);
}

/** Straight lines between two curves, at equal shares of their parameters. */
export function ruledCarrier(rails: readonly CutCurve[]): Carrier {
  const shares = rails.map(({ breaks }) =>
    breaks.map((t) => (t - breaks[0]) / (breaks[breaks.length - 1] - breaks[0])),
  );
  const breaks = shares
    .flat()
    .sort((a, b) => a - b)
    .filter((share, k, all) => k === 0 || share - all[k - 1] > 1e-7);
  const patches = breaks.slice(1).map((to, k) => {
    const [first, second] = rails.map(({ pieces }, side) => {
      const own = portionsOf(shares[side], [breaks[k], to]).reduce((a, b) =>
        b.to - b.from > a.to - a.from ? b : a,
      );
      return partOfPiece(pieces[own.index], own);
    });
    // Over one denominator, the points between run evenly along each line.
    const isAlike =
      first.points.length === second.points.length && String(first.weights) === String(second.weights);
    const sides = isAlike
      ? [first, second]
      : [timesDenominator(first, second), timesDenominator(second, first)];
    return [rearrange(netOfLines(sides), transpose)];
  });
  return splineCarrier({ breaks: [breaks, [0, 1]], patches });
}

/** The same curve, with its numerator and denominator times another's denominator. A polynomial's only raises the degree. */
function timesDenominator(own: Polygon, other: Polygon): Polygon {
  const [m, given] = [own.points.length - 1, other.points.length - 1];
  const n = own.weights || other.weights ? given : Math.max(given - m, 0);
  const [low, extra, high] = [m, n, m + n].map((degree) => binomialRow(degree, 1, 1));
  return transform(
    own,
    Array.from(high, (total, k) =>
      Array.from(
        low,
        (binomial, j) => (binomial * (extra[k - j] ?? 0) * (other.weights?.[k - j] ?? 1)) / total,
      ),
    ),
  );
}
