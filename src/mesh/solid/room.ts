// Finds room for walls, so that no two triangles of the solid cross and the outside stays as it is.
//
//        a tight bend              opposite skins            what is left
//      ______                    ________________
//      \ \ \ \   steps that        | | | | | | |  steps that     Whatever still crosses or
//       \ \ \ |  converge are      ' ' ' ' ' ' '  pass the       has turned over is shortened,
//        \ \ \|  smoothed          | | | | | | |  middle stop    round by round
//                                ----------------  short of it
//
// Smoothing the steps moves a tight bend inwards as a whole, so a faceted shape keeps its full thickness at the edges.
// Walls that fit as they are stay exactly as they are.
//
// A step is a vertex's offset to the inner skin (walls.ts). A place is the first of the vertices that coincide, and a
// piece is a connected component (sides.ts).

import { boxFinder } from "../../geometry/box-tree.ts";
import { once } from "../../geometry/collections.ts";
import { add, boundsOf, dot, length, normalize, scale, widened, type Vec3 } from "../../geometry/vector.ts";
import { type Mesh, tripleOf } from "../mesh.ts";
import type { Welded } from "../weld.ts";
import { placesIn, piecesIn, areaVector, nextCorner } from "./sides.ts";
import { TriangleTree } from "./triangle-tree.ts";
import { withWalls, LONGEST_MITRE, trustedNormals } from "./walls.ts";

/** The steps that fit, and what the user should be told about them. */
export interface Room {
  /** As from `wallSteps`, in units of the thickness. */
  readonly steps: Float32Array;
  /** The share of the surface where the wall is clearly thinner than was asked, and one such place. */
  readonly thin?: { readonly share: number; readonly point: Vec3 };
  /** Whether the surface itself runs through itself, so that its walls must too. */
  readonly overlaps: boolean;
  /** How many triangles still cross others for no such reason. */
  readonly crossings: number;
}

/** Smooths and shortens the proposed steps where walls of this thickness would not fit. */
export function roomForWalls(welded: Welded, fullSteps: Float32Array, thickness: number): Room {
  const trial = new TrialSolid(welded, fullSteps, thickness);
  const isCramped = trial.clearances().some((clearance) => clearance < 1);
  const roomWith = (steps: Float32Array, crossings: number): Room => ({
    steps,
    thin: thinPart(welded, steps),
    overlaps: trial.overlaps || trial.selfIntersects,
    crossings,
  });
  if (!isCramped && trial.faultyTriangles().length === 0 && !trial.selfIntersects)
    return roomWith(fullSteps, 0);

  smoothSteps(welded, trial.places, trial.steps, thickness);
  trial.clearances().forEach((clearance, vertex) => {
    if (clearance < 1 / SHORT_OF_MIDDLE)
      for (let c = 0; c < 3; c++) trial.steps[3 * vertex + c] *= SHORT_OF_MIDDLE * clearance;
  });
  trial.thinAtSelfCrossings();
  trial.moveSkin();
  let faulty = trial.faultyTriangles();
  for (let round = 0; round < MOST_ROUNDS && faulty.length > 0; round++)
    faulty = trial.faultyTriangles(trial.shorten(faulty));
  return roomWith(trial.steps, faulty.length);
}

/** Opposite skins keep a slit of a twentieth of the gap between them. Slicers fill it. */
const SHORT_OF_MIDDLE = 0.95;
/** What is left of a faulty step after a round. Forty such rounds reach the rounding of 32 bits. */
const SHORTENING = 0.75;
const MOST_ROUNDS = 40;
/** Smoothing tilts steps, so each round also turns a faulty one this share of the way back to its first direction. */
const STRAIGHTENING = 0.25;

/** A solid with walls, whose inner skin can be moved and searched for faults. */
class TrialSolid {
  readonly steps: Float32Array;
  readonly places: Uint32Array;
  /** Whether walls were found to cross because two pieces of the surface do. */
  overlaps = false;
  /** Whether walls were found to cross because a piece runs through itself. */
  selfIntersects = false;
  private readonly fullSteps: Float32Array;
  private readonly thickness: number;
  private readonly outer: Mesh;
  private readonly solid: Mesh;
  private readonly solidPlaces: Uint32Array;
  private readonly pieces: Uint32Array;
  private readonly outerTree: TriangleTree;
  private readonly solidTree: TriangleTree;
  private readonly outerCrossings = once(() => this.findOuterCrossings());

  constructor(welded: Welded, fullSteps: Float32Array, thickness: number) {
    const solid = withWalls(welded, fullSteps, thickness);
    this.fullSteps = fullSteps;
    this.steps = fullSteps.slice();
    this.thickness = thickness;
    this.outer = welded.mesh;
    this.solid = solid.mesh;
    this.places = placesIn(welded);
    this.solidPlaces = placesIn(solid);
    this.pieces = piecesIn(welded, this.places);
    this.outerTree = new TriangleTree(this.outer.positions, this.outer.indices);
    this.solidTree = new TriangleTree(this.solid.positions, this.solid.indices);
  }

  /** For each vertex, the share of its step that reaches halfway to the skin opposite. Infinite if that is far off. */
  clearances(): Float32Array {
    const { positions, indices } = this.outer;
    const { places, pieces } = this;
    const clearances = new Float32Array(places.length).fill(Infinity);
    // The ray is just long enough to find every skin that would shorten the step.
    const probe = 2 / SHORT_OF_MIDDLE;
    places.forEach((place, vertex) => {
      if (place !== vertex) {
        clearances[vertex] = clearances[place];
        return;
      }
      const from = tripleOf(positions, vertex);
      const step = scale(tripleOf(this.steps, vertex), probe * this.thickness);
      this.outerTree.alongSegment(from, add(from, step), (triangle, share) => {
        const isOwn = [0, 1, 2].some((corner) => places[indices[3 * triangle + corner]] === place);
        const isFromBehind = dot(areaVector(positions, indices, triangle), step) > 0;
        if (!isOwn && isFromBehind && pieces[indices[3 * triangle]] === pieces[vertex])
          clearances[vertex] = Math.min(clearances[vertex], (probe * share) / 2);
      });
    });
    return clearances;
  }

  /** Beyond a crossing the surface is inside out, so a wall there would stand on the outside. */
  thinAtSelfCrossings(): void {
    const { positions } = this.outer;
    const around = [...this.outerCrossings().selfCrossings].map((place) =>
      widened(boundsOf([tripleOf(positions, place)]), this.thickness),
    );
    const near = boxFinder(around);
    for (let vertex = 0; around.length > 0 && vertex < this.places.length; vertex++) {
      if (near(tripleOf(positions, vertex)).length === 0) continue;
      this.steps.set(scale(normalize(tripleOf(this.steps, vertex)), WALL_AT_SELF_CROSSING), 3 * vertex);
    }
  }

  /** Brings the inner skin, the rim and their search tree up to date with the steps. */
  moveSkin(): void {
    const { positions } = this.solid;
    const count = this.places.length;
    for (let k = 0; k < 3 * count; k++)
      positions[3 * count + k] = positions[k] + this.thickness * this.steps[k];
    for (let vertex = 2 * count; vertex < this.solidPlaces.length; vertex++)
      positions.copyWithin(3 * vertex, 3 * this.solidPlaces[vertex], 3 * this.solidPlaces[vertex] + 3);
    this.solidTree.refit();
  }

  /** The triangles of the inner skin and the rim that have turned over or cross others; with `moved`, only at those places. */
  faultyTriangles(moved?: ReadonlySet<number>): number[] {
    const outerCount = this.outer.indices.length / 3;
    const faulty = new Set<number>();
    for (let triangle = outerCount; triangle < this.solid.indices.length / 3; triangle++) {
      if (moved && !this.cornersOf(triangle).some((place) => moved.has(place))) continue;
      if (triangle < 2 * outerCount && this.hasTurnedOver(triangle)) faulty.add(triangle);
      const note = (other: number): void => {
        const { pairs, selfCrossings } = this.outerCrossings();
        if (pairs.has(this.pairKey(triangle, other))) this.overlaps = true;
        else if (
          selfCrossings.size > 0 &&
          [triangle, other].every((each) => this.cornersOf(each).some((place) => selfCrossings.has(place)))
        )
          this.selfIntersects = true;
        else for (const each of [triangle, other]) if (each >= outerCount) faulty.add(each);
      };
      // A search of all triangles would meet each pair twice, so it looks only at the earlier ones.
      this.solidTree.crossing(
        triangle,
        this.solidPlaces,
        note,
        moved ? undefined : (other) => other < triangle,
      );
    }
    return [...faulty];
  }

  /** Shortens the steps at these triangles, and turns them a little back to the normal. Returns the places that moved. */
  shorten(triangles: readonly number[]): Set<number> {
    const moved = new Set(triangles.flatMap((triangle) => this.cornersOf(triangle)));
    this.places.forEach((place, vertex) => {
      if (!moved.has(place)) return;
      const step = tripleOf(this.steps, vertex);
      const upright = scale(normalize(tripleOf(this.fullSteps, vertex)), length(step));
      this.steps.set(
        scale(add(scale(step, 1 - STRAIGHTENING), scale(upright, STRAIGHTENING)), SHORTENING),
        3 * vertex,
      );
    });
    this.moveSkin();
    return moved;
  }

  /** The places on the surface that a triangle of the solid hangs from. */
  private cornersOf(triangle: number): number[] {
    return [0, 1, 2].map(
      (corner) => this.solidPlaces[this.solid.indices[3 * triangle + corner]] % this.places.length,
    );
  }

  /** The inner skin lists the outer one's triangles backwards, so it faces the other way unless it has folded. */
  private hasTurnedOver(triangle: number): boolean {
    const { positions, indices } = this.solid;
    const original = (2 * this.outer.indices.length) / 3 - 1 - triangle;
    return dot(areaVector(positions, indices, triangle), areaVector(positions, indices, original)) > 0;
  }

  /** One number for the pair of pieces that two triangles belong to, in either order. */
  private pairKey(a: number, b: number): number {
    const [first, second] = [a, b].map((triangle) => this.pieces[this.cornersOf(triangle)[0]]);
    return Math.min(first, second) * this.places.length + Math.max(first, second);
  }

  /**
   * Where the outside itself crosses, which no wall can mend: the pairs of pieces that run into one another, as a teapot's
   * handle and body do, and the places round the crossings of a piece with itself.
   */
  private findOuterCrossings(): { pairs: Set<number>; selfCrossings: Set<number> } {
    const [pairs, selfCrossings] = [new Set<number>(), new Set<number>()];
    for (let triangle = 0; triangle < this.outer.indices.length / 3; triangle++) {
      const note = (other: number): void => {
        const [own, theirs] = [this.cornersOf(triangle), this.cornersOf(other)];
        if (this.pieces[own[0]] !== this.pieces[theirs[0]]) pairs.add(this.pairKey(triangle, other));
        else for (const place of [...own, ...theirs]) selfCrossings.add(place);
      };
      this.outerTree.crossing(triangle, this.places, note, (other) => other < triangle);
    }
    return { pairs, selfCrossings };
  }
}

/** What is left of the wall where the surface runs through itself. */
const WALL_AT_SELF_CROSSING = 1e-3;

/** The steps at the ends of a side may differ by this share of its length. Below 1, no side can come out backwards. */
const MOST_DIFFERENCE = 0.7;
/** A bend of ten segments evens out in about a hundred sweeps. In the last ones the thickness gives way, if it must. */
const SWEEPS = { keepingThickness: 300, all: 400 };
/** Going a little too far at each side makes it settle several times sooner. */
const OVERSHOOT = 1.5;
/** A side within this factor of its allowed difference is left alone, so that the sweeps can end early. */
const SETTLED_WITHIN = 1.01;

/** Evens out steps that differ too much, and in turn lengthens those that no longer reach the full thickness. */
function smoothSteps({ mesh }: Welded, places: Uint32Array, steps: Float32Array, thickness: number): void {
  const { positions, indices } = mesh;
  const normals = trustedNormals(mesh);
  /** The last sweep in which each place changed. */
  const changed = new Int16Array(places.length);
  const distanceIn = (values: Float32Array, a: number, b: number): number =>
    Math.sqrt(
      (values[a] - values[b]) ** 2 +
        (values[a + 1] - values[b + 1]) ** 2 +
        (values[a + 2] - values[b + 2]) ** 2,
    );
  for (let sweep = 1; sweep <= SWEEPS.all && changed.includes(sweep - 1); sweep++) {
    for (let k = 0; k < indices.length; k++) {
      const [a, b] = [places[indices[k]], places[indices[nextCorner(k)]]];
      if (changed[a] < sweep - 1 && changed[b] < sweep - 1) continue;
      const apart = distanceIn(steps, 3 * a, 3 * b);
      const allowed = (MOST_DIFFERENCE * distanceIn(positions, 3 * a, 3 * b)) / thickness;
      if (apart <= SETTLED_WITHIN * allowed) continue;
      const share = (OVERSHOOT * (apart - allowed)) / apart / 2;
      for (let c = 0; c < 3; c++) {
        const shift = share * (steps[3 * b + c] - steps[3 * a + c]);
        steps[3 * a + c] += shift;
        steps[3 * b + c] -= shift;
      }
      changed[a] = changed[b] = sweep;
    }
    for (let vertex = 0; vertex < places.length && sweep <= SWEEPS.keepingThickness; vertex++) {
      if (changed[places[vertex]] !== sweep) continue;
      const [step, normal] = [tripleOf(steps, places[vertex]), tripleOf(normals, vertex)];
      const deeper = add(step, scale(normal, -Math.max(1 + dot(step, normal), 0)));
      steps.set(scale(deeper, Math.min(LONGEST_MITRE / length(deeper), 1)), 3 * places[vertex]);
    }
  }
  places.forEach((place, vertex) => steps.copyWithin(3 * vertex, 3 * place, 3 * place + 3));
}

/** A wall counts as thinner below this share of the thickness. */
const THIN = 0.9;

function thinPart({ mesh }: Welded, steps: Float32Array): Room["thin"] {
  const { positions, indices, origin } = mesh;
  const normals = trustedNormals(mesh);
  const depthAt = (vertex: number): number => -dot(tripleOf(steps, vertex), tripleOf(normals, vertex));
  let area = 0;
  let thinArea = 0;
  let thinnest = indices[0];
  for (let k = 0; k < indices.length; k++) {
    const own = length(areaVector(positions, indices, Math.floor(k / 3)));
    area += own;
    if (depthAt(indices[k]) < THIN) thinArea += own;
    if (depthAt(indices[k]) < depthAt(thinnest)) thinnest = indices[k];
  }
  return thinArea > 0
    ? { share: thinArea / area, point: add(origin, tripleOf(positions, thinnest)) }
    : undefined;
}
