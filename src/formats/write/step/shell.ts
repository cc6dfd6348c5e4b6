// Sews faces into shells. In STEP, two faces are joined only if they refer to the very same edge. So the patches are
// oriented and sorted into connected pieces, each closed seam is given one curve that both its sides use, and each
// piece is written as a shell (edges.ts).

import { BEZIER, kernelOf } from "../../../basis/basis.ts";
import { closedWithin } from "../../../geometry/coincidence.ts";
import { remembered } from "../../../geometry/collections.ts";
import { type Edge, edgeKey, edgePolygon, runsAnticlockwise } from "../../../geometry/edges.ts";
import { type Model, reverseNet } from "../../../geometry/model.ts";
import { joinPatches } from "../../../geometry/operations/joining.ts";
import { pathLength, type Polygon, transform } from "../../../geometry/polygon.ts";
import { connectionsOf } from "../../../geometry/seams/find.ts";
import type { FlatFace } from "../../../geometry/seams/flat-faces.ts";
import { type Join, joinsOf } from "../../../geometry/seams/gaps.ts";
import { orient } from "../../../geometry/seams/orient.ts";
import { crowdedSeams, type Piece } from "../../../geometry/seams/pieces.ts";
import { coversOf } from "../../../geometry/seams/overlaps.ts";
import { isFlipped, spansOf, topologyOf } from "../../../geometry/seams/topology.ts";
import { scale } from "../../../geometry/vector.ts";
import { MERGING } from "../../../mesh/zip.ts";
import type { BezierPieces } from "./bezier-pieces.ts";
import { type ShellFace, addFaces, type CurveUse } from "./edges.ts";
import { faceGridsOf, type FaceGrid, sidesOfGrid } from "./faces.ts";
import { list, StepFile } from "./file.ts";

/** A closed shell, with those of its cavities. */
export interface Solid {
  readonly outer: string;
  readonly voids: readonly string[];
}

/** The shells that were written, by their references in the file. */
export interface Shells {
  readonly solids: readonly Solid[];
  readonly open: readonly string[];
  readonly faceCount: number;
}

/** Adds a model of rational Bézier patches and caps as faces, joined into shells along its closed seams. Returns the shells' references. */
export function addShells(file: StepFile, model: Model, staysApart: BezierPieces["staysApart"]): Shells {
  const all = joinsOf(model);
  const { free, poles, seams, faces: caps = [] } = connectionsOf(model);
  const closed = new Set(all.map(({ a, b }) => `${edgeKey(a)} ${edgeKey(b)}`));
  // The edges of a seam that has opened count as free.
  const parted = seams
    .filter(({ a, b }) => !closed.has(`${edgeKey(a)} ${edgeKey(b)}`))
    .flatMap(({ a, b }) => [a, b]);
  const { pieces, flips } = orient(model, {
    patchCount: model.patches.length,
    seams: all,
    poles,
    faces: caps,
    free: [...free, ...poles, ...parted],
  });
  const joins = sewable(all, pieces, flips);
  const grids = faceGridsOf(model.patches, joins, closedWithin(model), staysApart);
  // A grid is filed under its first patch alone, so that it is written once.
  const gridFrom = new Map(grids.map((grid) => [grid[0][0], grid]));
  const usesAlong = edgeUser(model, joins);
  const shellOf = (piece: Piece): string => {
    // A cavity's shell is written facing away from it, and then used the other way round.
    const isTurned = (part: number): boolean => flips[part] !== Boolean(piece.cavityOf);
    const curved = piece.patches.flatMap((patch): ShellFace[] => {
      const grid = gridFrom.get(patch);
      return grid ? [curvedFace(model, grid, isTurned(patch), usesAlong)] : [];
    });
    const flat = piece.faces.map((face) =>
      flatFace(caps[face], isTurned(model.patches.length + face), usesAlong),
    );
    return file.add(
      `${piece.closed ? "CLOSED" : "OPEN"}_SHELL('',${list(addFaces(file, [...curved, ...flat]))})`,
    );
  };
  return {
    solids: pieces
      .filter(({ closed, cavityOf }) => closed && !cavityOf)
      .map((piece) => ({
        outer: shellOf(piece),
        voids: pieces.filter(({ cavityOf }) => cavityOf?.patches === piece.patches).map(shellOf),
      })),
    open: pieces.filter(({ closed }) => !closed).map(shellOf),
    faceCount: grids.length + caps.length,
  };
}

function curvedFace({ patches }: Model, grid: FaceGrid, isTurned: boolean, usesAlong: EdgeUser): ShellFace {
  const sides = sidesOfGrid(grid).map((side) =>
    side.flatMap((edge) => usesAlong(edge, runsAnticlockwise(edge))),
  );
  const loop = sides.flatMap((uses) => uses.map((use, k) => ({ ...use, startsSide: k === 0 })));
  const nets = grid.map((row) => row.map((patch) => patches[patch]));
  const faced = isTurned ? nets.toReversed().map((row) => row.map((net) => reverseNet(net, "u"))) : nets;
  return { loops: [loop], isTurned, addSurface: (file) => file.surface(joinPatches(faced)) };
}

function flatFace(face: FlatFace, isTurned: boolean, usesAlong: EdgeUser): ShellFace {
  return {
    loops: face.loops.map(({ edges }) => edges.flatMap(({ edge, forwards }) => usesAlong(edge, forwards))),
    isTurned,
    addSurface: (file) => file.plane({ point: face.point, normal: scale(face.normal, isTurned ? -1 : 1) }),
  };
}

/**
 * The joins that can be edges of a shell. Such an edge has at most two faces, which must run along it opposite ways.
 * Where more meet, the first pair that fits is sewn.
 */
function sewable(joins: readonly Join[], pieces: readonly Piece[], flips: readonly boolean[]): Join[] {
  const pieceOf = new Map(pieces.flatMap((piece) => piece.patches.map((patch) => [patch, piece])));
  const crowded = crowdedSeams(joins);
  // Where several edges share a row, each is joined to the first. Any two of them meet as well.
  const others = [...coversOf([...crowded].filter(({ sharedRow }) => sharedRow)).values()].flatMap((covers) =>
    covers.flatMap(({ seam: first }, k) =>
      covers
        .slice(k + 1)
        .map(({ seam }): Join => ({ ...seam, a: first.b, reversed: first.reversed !== seam.reversed })),
    ),
  );
  const taken = new Set<number>();
  return [...joins, ...others].filter((join, k) => {
    const { a, b } = join;
    if (
      pieceOf.get(a.patch) !== pieceOf.get(b.patch) ||
      isFlipped(join) !== (flips[a.patch] !== flips[b.patch])
    )
      return false;
    if (k < joins.length && !crowded.has(join)) return true;
    if (taken.has(edgeKey(a)) || taken.has(edgeKey(b))) return false;
    taken.add(edgeKey(a)).add(edgeKey(b));
    return true;
  });
}

/** The curves along an edge, in its own direction or against it. STEP has none for a pole; readers add their own. */
type EdgeUser = (edge: Edge, forwards: boolean) => CurveUse[];

/** An edge is cut into stretches: those that a join takes up, whose curve both sides share, and those between them. */
function edgeUser(model: Model, joins: readonly Join[]): EdgeUser {
  const { patches } = model;
  const { collapsed } = topologyOf(patches);
  const covers = coversOf(joins);
  const stretchOf = (edge: Edge, from: number, to: number): Polygon => {
    const whole = edgePolygon(patches, edge);
    return to - from === 1
      ? whole
      : transform(whole, kernelOf(BEZIER).bezierMatrix(whole.points.length - 1, from, to));
  };
  const curveOf = remembered((join: Join): Polygon => stretchOf(join.a, ...spansOf(join).a));
  const reach = MERGING * closedWithin(model);
  const usesOf = (edge: Edge): CurveUse[] => {
    const own = covers.get(edgeKey(edge)) ?? [];
    const unshared = (from: number, to: number): CurveUse[] =>
      (to > from ? [stretchOf(edge, from, to)] : [])
        .filter(({ points }) => own.length === 0 || pathLength(points) > reach)
        .map((curve) => ({ curve, forwards: true }));
    return [
      ...own.flatMap(({ seam, side, from }, k) => [
        ...unshared(own[k - 1]?.to ?? 0, from),
        { curve: curveOf(seam), forwards: !(side === "b" && seam.reversed) },
      ]),
      ...unshared(own.at(-1)?.to ?? 0, 1),
    ];
  };
  const known = new Map<number, CurveUse[]>();
  return (edge, forwards) => {
    const uses = known.get(edgeKey(edge)) ?? (collapsed.has(edgeKey(edge)) ? [] : usesOf(edge));
    known.set(edgeKey(edge), uses);
    return forwards ? uses : uses.map((use) => ({ ...use, forwards: !use.forwards })).reverse();
  };
}
