// What a piece encloses: its signed volume, and the other shells that lie inside it. A shell is a closed piece.
//
// The volume is a sum of cones from one apex, by the divergence theorem. A point is inside a shell if the shell fills
// its whole view, which is the winding-number test.

import { evenSteps, sumOf } from "../../basis/numbers.ts";
import { boxFinder } from "../box-tree.ts";
import { remembered } from "../collections.ts";
import { coneVolume, type Integrals } from "../evaluate/integrals.ts";
import { surfaceAlong } from "../evaluate/surface.ts";
import { type Model, pointsOf, surfaceAt } from "../model.ts";
import {
  boundsOf,
  cross,
  diagonalOf,
  dot,
  holds,
  length,
  meanOf,
  normalize,
  scale,
  subtract,
  type Vec3,
} from "../vector.ts";
import { areaOfFace, type FlatFace } from "./flat-faces.ts";
import type { Piece } from "./pieces.ts";

/** A model with its flat faces, and which of its patches and then of those faces are turned over. */
export interface Body {
  readonly model: Model;
  readonly faces: readonly FlatFace[];
  readonly flips: readonly boolean[];
}

/** The area of a flat face times its normal, as it is turned. */
export const vectorAreaOfFace = ({ model, faces, flips }: Body, face: number, isRough: boolean): Vec3 =>
  scale(
    faces[face].normal,
    (flips[model.patches.length + face] ? -1 : 1) * areaOfFace(model, faces[face], isRough),
  );

/** The volume between a piece and its own middle. */
export function enclosedVolume(
  body: Body,
  { patches, faces }: Piece,
  integrate: (patch: number) => Integrals,
  isRough = false,
): number {
  const { model, flips } = body;
  const apex = meanOf(patches.map((patch) => meanOf(model.patches[patch].points.map(meanOf))));
  return sumOf([
    ...patches.map(
      (patch) => (flips[patch] ? -1 : 1) * coneVolume(model.patches[patch], integrate(patch), apex),
    ),
    ...faces.map(
      (face) => dot(subtract(body.faces[face].point, apex), vectorAreaOfFace(body, face, isRough)) / 3,
    ),
  ]);
}

/** Only so many of the smallest boxes round a shell are tried, so that a heap of shells cannot take for ever. */
const MOST_TRIED = 12;

/** Returns a function that finds the shell of which another is a cavity: the innermost, if an odd number enclose it. */
export function shellFinder(body: Body, shells: readonly Piece[]): (inner: Piece) => Piece | undefined {
  const { model } = body;
  const boxes = shells.map(({ patches }) => boundsOf(pointsOf(patches.map((patch) => model.patches[patch]))));
  const near = boxFinder(boxes);
  const sizes = boxes.map(diagonalOf);
  const innermostRound = remembered((inner: Piece): Piece | undefined => {
    // Shells that only cut into one another, as the parts of a figure do, have some points outside.
    const samples = evenSteps(7).map(
      (share) =>
        surfaceAlong(surfaceAt(model, inner.patches[Math.round(share * (inner.patches.length - 1))]))(
          0.1 + 0.8 * share,
          0.45,
        ).point,
    );
    const found = near(samples[0])
      .filter((k) => shells[k] !== inner && samples.every((point) => holds(boxes[k], point)))
      .sort((a, b) => sizes[a] - sizes[b])
      .slice(0, MOST_TRIED)
      .find((k) => samples.every((point) => encloses(body, shells[k], point)));
    return found === undefined ? undefined : shells[found];
  });
  return (inner) => {
    const nest = new Set<Piece>();
    for (let outer = innermostRound(inner); outer && !nest.has(outer); outer = innermostRound(outer))
      nest.add(outer);
    return nest.size % 2 === 1 ? innermostRound(inner) : undefined;
  };
}

/** A point on the shell itself would have cells quartered all along it. This many show the side to within a tenth of the sphere. */
const MOST_CELLS = 300;

/** Adds up the solid angles of the shell's cells, which are quartered where they are large for their distance. */
function encloses({ model, faces, flips }: Body, shell: Piece, eye: Vec3): boolean {
  const ofPatch = (patch: number): number => {
    const along = surfaceAlong(surfaceAt(model, patch));
    const cells = [0.25, 0.75].flatMap((x) => [0.25, 0.75].map((y) => ({ x, y, side: 0.5 })));
    let angle = 0;
    for (const { x, y, side } of cells) {
      const { point, du, dv } = along(x, y);
      const away = subtract(point, eye);
      const isFar = length(away) > 2 * side * (length(du) + length(dv));
      if (isFar || cells.length > MOST_CELLS)
        angle += (side * side * dot(away, cross(du, dv))) / (length(away) ** 3 || 1);
      else
        for (const i of [-1, 1])
          for (const j of [-1, 1])
            cells.push({ x: x + (i * side) / 4, y: y + (j * side) / 4, side: side / 2 });
    }
    return angle;
  };
  const ofFace = ({ point, loops }: FlatFace): number =>
    sumOf(
      loops.flatMap(({ outline }) =>
        outline.map((corner, k) => solidAngle(eye, [point, outline.at(k - 1) as Vec3, corner])),
      ),
    );
  const total = sumOf([
    ...shell.patches.map((patch) => (flips[patch] ? -1 : 1) * ofPatch(patch)),
    ...shell.faces.map((face) => (flips[model.patches.length + face] ? -1 : 1) * ofFace(faces[face])),
  ]);
  // The whole sphere is 4π, and a point on the shell sees half of it.
  return Math.abs(total) > 3 * Math.PI;
}

/** Of a triangle, by the formula of Van Oosterom and Strackee. */
function solidAngle(eye: Vec3, corners: readonly Vec3[]): number {
  const [a, b, c] = corners.map((corner) => normalize(subtract(corner, eye)));
  return 2 * Math.atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
}
