// Moving control points takes others along: those in the same place, their mirror images, and their partners across
// smooth seams.

import { boxFinder } from "../box-tree.ts";
import { DIRECTIONS, type Model, modelSize, netsOf, otherDirection, splineSurfacesOf } from "../model.ts";
import { topologyOf } from "../seams/topology.ts";
import { pointCountOf, spansOfSurface } from "../spans.ts";
import {
  add,
  boundsOf,
  cross,
  distance,
  dot,
  length,
  mirrored,
  normalize,
  ORIGIN,
  scale,
  subtract,
  type Vec3,
  widened,
  withCoordinate,
} from "../vector.ts";
import { allRefs, placePoints, placesOf, pointAt, type PointRef, refOn, refsOn } from "./edit-points.ts";

export interface EditRules {
  /** The coordinate, from 0 to 2, that changes sign in the mirror. */
  readonly mirror?: number;
  /** Whether the points across a smooth seam follow, so that it stays smooth. */
  readonly keepsSmooth?: boolean;
}

/** All the control points that stand in one place. */
type Place = readonly PointRef[];

/** As a share of the model's size, this is wide enough for a symmetric model that was rounded to five digits. */
const MIRROR_TOLERANCE = 1e-5;

/** Returns a function that finds the points at the mirror image of a place, if there are any. */
export function mirrorFinder(model: Model, axis: number): (place: Place) => Place | undefined {
  const refs = allRefs(model);
  const reach = MIRROR_TOLERANCE * modelSize(model);
  const near = boxFinder(refs.map((ref) => widened(boundsOf([pointAt(model, ref)]), reach)));
  return ([ref]) => {
    const image = mirrored(pointAt(model, ref), axis);
    const [nearest] = near(image)
      .map((k) => refs[k])
      .sort((a, b) => distance(pointAt(model, a), image) - distance(pointAt(model, b), image));
    return nearest && placesOf(netsOf(model))(nearest);
  };
}

export interface PointEditor {
  /** The model with the chosen points put where `move` says, from where they were at first. */
  moved(move: (point: Vec3) => Vec3): Model;
  /** How many of the chosen places have no mirror image. */
  readonly unmirrored: number;
}

/**
 * Prepares to move these points under the rules, once for a whole drag. Of a chosen point and its chosen image, the
 * one on the side of the point chosen last leads.
 */
export function pointEditor(
  model: Model,
  refs: readonly PointRef[],
  { mirror, keepsSmooth }: EditRules,
): PointEditor {
  const placeOf = placesOf(netsOf(model));
  const chosen = new Set<Place>(refs.map(placeOf));
  const before = (place: Place): Vec3 => pointAt(model, place[0]);
  const imageOf = mirror === undefined ? undefined : mirrorFinder(model, mirror);
  const images = new Map([...chosen].map((place) => [place, imageOf?.(place)]));
  const side =
    mirror !== undefined && refs.length > 0
      ? Math.sign(pointAt(model, refs[refs.length - 1])[mirror]) || 1
      : 1;
  const joints = keepsSmooth ? smoothJoints(model) : [];
  return {
    unmirrored: imageOf ? [...images.values()].filter((image) => !image).length : 0,
    moved(move) {
      const targets = new Map<Place, Vec3>();
      for (const [place, image] of images) {
        if (mirror === undefined || !image) targets.set(place, move(before(place)));
        else if (image === place) targets.set(place, withCoordinate(move(before(place)), mirror, 0));
        else if (!chosen.has(image) || side * before(place)[mirror] > 0)
          targets.set(place, move(before(place))).set(image, mirrored(move(before(place)), mirror));
      }
      const shifts = new Map([...targets].map(([place, target]) => [place, subtract(target, before(place))]));
      followSeams(joints, shifts);
      return placePoints(
        model,
        [...shifts.keys()].flat(),
        (_, ref) =>
          targets.get(placeOf(ref)) ?? add(before(placeOf(ref)), shifts.get(placeOf(ref)) ?? ORIGIN),
      );
    },
  };
}

/** Three places in line across a seam. The middle one stands this share of the way from the first to the last. */
interface Joint {
  readonly first: Place;
  readonly middle: Place;
  readonly last: Place;
  readonly share: number;
}

/** The sine of half a degree, beyond which a seam counts as creased. */
const CREASE_SINE = 0.0087;

/** The joints of the seams, and of a spline's repeated knots, that every line of the net crosses straight. */
function smoothJoints(model: Model): Joint[] {
  const nets = netsOf(model);
  const placeOf = placesOf(nets);
  const acrossSeams = topologyOf(nets).seams.map(({ a, b, reversed }) =>
    refsOn(nets, a).map((ref, k, { length: count }) => [
      refOn(nets, a, k, 1),
      ref,
      refOn(nets, b, reversed ? count - 1 - k : k, 1),
    ]),
  );
  return [...acrossSeams, ...acrossRepeatedKnots(model)].flatMap((lines) => {
    const joints = lines.flatMap((line) => {
      const [first, middle, last] = line.map(placeOf);
      // At a pole there is no line.
      if (first === middle || last === middle) return [];
      const into = subtract(pointAt(model, middle[0]), pointAt(model, first[0]));
      const outOf = subtract(pointAt(model, last[0]), pointAt(model, middle[0]));
      const isStraight =
        dot(into, outOf) > 0 && length(cross(normalize(into), normalize(outOf))) < CREASE_SINE;
      return [{ first, middle, last, share: length(into) / (length(into) + length(outOf)), isStraight }];
    });
    return joints.every(({ isStraight }) => isStraight) ? joints : [];
  });
}

/**
 * Where a knot stands as often as the degree, as in a circle from CAD, a spline is only as smooth as its points are in
 * line. For each such knot, this gives the three points about it on every line of the net.
 */
function acrossRepeatedKnots(model: Model): PointRef[][][] {
  return splineSurfacesOf(model).flatMap((spline, index) =>
    DIRECTIONS.flatMap((direction) => {
      const { degree, closed } = spline[direction];
      const count = pointCountOf(spline, direction);
      const firsts = spansOfSurface(spline)[direction].map(({ first }) => first);
      const before = (k: number): number =>
        firsts[k - 1] ?? (closed ? firsts[firsts.length - 1] - count : NaN);
      const patch = model.patches.length + index;
      return firsts
        .filter((first, k) => degree > 1 && first - before(k) === degree)
        .map((first) =>
          Array.from({ length: pointCountOf(spline, otherDirection(direction)) }, (_, line) =>
            [count - 1, 0, 1].map((step) => {
              const k = (first + step) % count;
              return direction === "u" ? { patch, i: k, j: line } : { patch, i: line, j: k };
            }),
          ),
        );
    }),
  );
}

/**
 * Adds the shifts that keep each joint in line and in proportion. A point on a seam carries its two neighbours. A point
 * beside one turns its partner about the seam, and two that both move take the seam's point between them.
 */
function followSeams(joints: readonly Joint[], shifts: Map<Place, Vec3>): void {
  // Each round works from what the last one left, so the result does not depend on the order of the seams.
  const spread = (
    rule: (joint: Joint, first?: Vec3, middle?: Vec3, last?: Vec3) => [Place, Vec3][],
  ): void => {
    for (let count = 0; count < shifts.size;) {
      count = shifts.size;
      const added = joints.flatMap((joint) =>
        rule(joint, shifts.get(joint.first), shifts.get(joint.middle), shifts.get(joint.last)),
      );
      for (const [place, shift] of added) if (!shifts.has(place)) shifts.set(place, shift);
    }
  };
  const beyond = (from: Vec3, middle: Vec3, share: number): Vec3 =>
    add(from, scale(subtract(middle, from), 1 / share));
  spread((joint, first, middle, last) =>
    middle && !first && !last
      ? [
          [joint.first, middle],
          [joint.last, middle],
        ]
      : [],
  );
  spread((joint, first, middle = ORIGIN, last) => {
    if (first && !last) return [[joint.last, beyond(first, middle, joint.share)]];
    if (last && !first) return [[joint.first, beyond(last, middle, 1 - joint.share)]];
    return [];
  });
  spread((joint, first, middle, last) =>
    first && last && !middle ? [[joint.middle, add(first, scale(subtract(last, first), joint.share))]] : [],
  );
}
