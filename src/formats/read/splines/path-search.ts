// Finds the parameter at which a path passes through a point. STEP ends an edge at points, not at parameters, and a
// swept surface has to find a point's place on its profile.

import { clamp } from "../../../basis/numbers.ts";
import { leastBetween } from "../../../geometry/evaluate/search.ts";
import { distance, length, type Vec3 } from "../../../geometry/vector.ts";
import type { Path } from "./paths.ts";

/** The nearest point may lie beside any local minimum among the samples, so the best few are each refined. */
const MINIMA_REFINED = 4;
/** This many golden sections narrow a bracket to 1e-12 of its width. */
const ROUNDS = 60;
/** A gap below this share of the step between samples is rounding, which no search can better. */
const NEGLIGIBLE_GAP = 1e-13;
/** A point within this share of its own magnitude of a spline's end is that end, and needs no search. */
const AT_END = 1e-14;

/**
 * The parameter whose point is least far off by `gapOf`, a measure that is near zero there. An endless path is searched
 * to about `reach` from its origin.
 */
export function nearestOn(path: Path, gapOf: (point: Vec3) => number, reach: number): number {
  const stations = path.stations(reach);
  const points = pointsAtStations(stations, path);
  const gaps = points.map(gapOf);
  const least = gaps.reduce((a, b) => Math.min(a, b));
  const stepAt = (k: number): number =>
    Math.max(...[k - 1, k + 1].map((other) => distance(points[k], points[other] ?? points[k])));
  let best = { at: stations[gaps.indexOf(least)], value: least };
  const minima = [...gaps.keys()]
    .filter((k) => !(gaps[k] > gaps[k - 1] || gaps[k] > gaps[k + 1]))
    .sort((a, b) => gaps[a] - gaps[b]);
  for (const k of minima.slice(0, MINIMA_REFINED)) {
    // Within one step, the gap can shrink by no more than about the length of that step.
    if (best.value <= NEGLIGIBLE_GAP * stepAt(k) || gaps[k] - stepAt(k) > best.value) continue;
    const found = leastBetween(
      (t) => gapOf(path.pointAt(t)),
      stations[k - 1] ?? stations[k],
      stations[k + 1] ?? stations[k],
      ROUNDS,
    );
    if (found.value < best.value) best = found;
  }
  return best.at;
}

/** A spline returns the same array of stations each time, so their points are worked out once. */
const knownPoints = new WeakMap<number[], Vec3[]>();

function pointsAtStations(stations: number[], path: Path): Vec3[] {
  const points = knownPoints.get(stations) ?? stations.map(path.pointAt);
  knownPoints.set(stations, points);
  return points;
}

/** The parameter of a point that lies on a path, or nearly so. */
export const parameterOn = (path: Path, point: Vec3): number =>
  path.parameterOf?.(point) ??
  path.domain.find((end) => path.breaks && distance(path.pointAt(end), point) <= AT_END * length(point)) ??
  nearestOn(
    path,
    (each) => distance(each, point),
    2 * distance(point, path.pointAt(clamp(0, ...path.domain))),
  );
