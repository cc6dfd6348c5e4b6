import { evenSteps, isMonotone } from "../../basis/numbers.ts";
import { boxFinder } from "../box-tree.ts";
import { addTo, Groups, once, remembered } from "../collections.ts";
import { edgeKey } from "../edges.ts";
import { coneVolume, type Integrals, integrator } from "../evaluate/integrals.ts";
import { surfaceAlong } from "../evaluate/surface.ts";
import { type Model, type Patch, pointsOf, rememberedByShape, surfaceAt } from "../model.ts";
import {
  add,
  boundsOf,
  cross,
  diagonalOf,
  dot,
  holds,
  length,
  meanOf,
  scale,
  subtract,
  type Vec3,
} from "../vector.ts";
import { type Connections, connectionsOf } from "./find.ts";
import { coversOf } from "./overlaps.ts";
import { isFlipped, type Seam } from "./topology.ts";

/** Patches that seams connect. */
export interface Piece {
  readonly patches: readonly number[];
  /** Whether it has an inside: no free edge, and two sides. */
  readonly closed: boolean;
  /** For a closed piece that faces inwards as the wall of a cavity, the piece around it. */
  readonly cavityOf?: Piece;
}

export interface Orientation {
  readonly pieces: readonly Piece[];
  /** Which patches to turn over so that each piece faces one way, outwards if it wraps round anything. */
  readonly flips: readonly boolean[];
  /** Whether most of the open pieces' area faces into what they wrap round. */
  readonly insideOut: boolean;
}

/** A piece wraps round something if its normals add up to less than this share of its area. A half sphere's make 0.5. */
const WRAPS = 0.49;

/** A volume under this share of area^1.5 may be a thin wall, whose sign a rough integral cannot tell. A ball has 0.094. */
const THIN = 0.01;

export const orientationOf = rememberedByShape((model: Model) => orient(model, connectionsOf(model)));

/** The patches of closed pieces that face the wrong way, and so are drawn and exported turned over. */
export function inwardPatches(model: Model): ReadonlySet<number> {
  const { pieces } = connectedPieces(connectionsOf(model));
  if (!pieces.some(({ closed }) => closed)) return new Set();
  const { flips } = orientationOf(model);
  return new Set(
    pieces.flatMap(({ closed, patches }) => (closed ? patches.filter((patch) => flips[patch]) : [])),
  );
}

export function orient(model: Model, connections: Connections): Orientation {
  const { pieces, flips: relative } = connectedPieces(connections);
  const integrals = [...model.patches.keys()].map(integrator(model, 1));
  const areaOf = (patches: readonly number[]): number =>
    patches.reduce((sum, patch) => sum + integrals[patch].area, 0);
  const sides = pieces.map((piece) => outwardness(model, piece, relative, integrals));

  const shells = pieces.filter(({ closed }) => closed);
  const around = once(() => shellFinder(model, shells, relative));
  const placed = pieces.map((piece, k): Piece =>
    piece.closed && sides[k] < 0 ? { ...piece, cavityOf: around()(piece) } : piece,
  );
  // A piece too flat to have an inside, such as a lid, follows the open ones that have one.
  const vote = sides.reduce(
    (sum, side, k) => sum + (pieces[k].closed ? 0 : side * pieces[k].patches.length),
    0,
  );
  const flips = [...relative];
  placed.forEach(({ patches, cavityOf }, k) => {
    if ((sides[k] || vote) < 0 && !cavityOf) for (const patch of patches) flips[patch] = !flips[patch];
  });
  const inward = pieces.flatMap(({ closed, patches }, k) =>
    closed || sides[k] === 0 ? [] : patches.filter((patch) => flips[patch]),
  );
  return {
    pieces: placed,
    flips,
    insideOut: 2 * areaOf(inward) > areaOf(pieces.flatMap(({ closed, patches }) => (closed ? [] : patches))),
  };
}

/** The pieces, and the fewest flips that make each face one way. */
const connectedPieces = remembered(connect);

function connect({ patchCount, seams, free }: Connections): { pieces: Piece[]; flips: boolean[] } {
  const crowded = crowdedSeams(seams);
  const neighbours = new Map<number, { patch: number; flipped: boolean }[]>();
  for (const seam of seams) {
    if (crowded.has(seam)) continue;
    addTo(neighbours, seam.a.patch, { patch: seam.b.patch, flipped: isFlipped(seam) });
    addTo(neighbours, seam.b.patch, { patch: seam.a.patch, flipped: isFlipped(seam) });
  }
  const flips = new Array<boolean>(patchCount);
  const pieceOf = new Array<number>(patchCount);
  const open = new Set<number>();
  const groups: number[][] = [];
  for (let start = 0; start < patchCount; start++) {
    if (start in flips) continue;
    flips[start] = false;
    const patches = [start];
    for (const patch of patches) {
      pieceOf[patch] = groups.length;
      for (const next of neighbours.get(patch) ?? []) {
        const wanted = flips[patch] !== next.flipped;
        if (!(next.patch in flips)) patches.push(next.patch);
        if ((flips[next.patch] ??= wanted) !== wanted) open.add(groups.length);
      }
    }
    if (2 * patches.filter((patch) => flips[patch]).length > patches.length)
      for (const patch of patches) flips[patch] = !flips[patch];
    groups.push(patches);
  }
  for (const { patch } of free) open.add(pieceOf[patch]);

  // Where more than two edges meet, a piece is closed if its own come in pairs, as on two cubes that share an edge.
  const lines = new Groups();
  for (const { a, b } of crowded) lines.unite(edgeKey(a), edgeKey(b));
  const unpaired = new Map<string, number>();
  for (const [key, { patch }] of new Map(
    [...crowded].flatMap(({ a, b }) => [a, b]).map((edge) => [edgeKey(edge), edge]),
  )) {
    const line = `${lines.leaderOf(key)} ${pieceOf[patch]}`;
    if (!unpaired.delete(line)) unpaired.set(line, pieceOf[patch]);
  }
  for (const piece of unpaired.values()) open.add(piece);
  return { pieces: groups.map((patches, k) => ({ patches, closed: !open.has(k) })), flips };
}

/** The seams along which a third patch meets, and which so do not say what faces which way. */
export function crowdedSeams<S extends Seam>(seams: readonly S[]): Set<S> {
  const crowded = new Set<S>();
  for (const covers of coversOf(seams).values()) {
    covers.forEach((cover, k) => {
      const next = covers[k + 1];
      if (next && cover.to - next.from > Math.min(cover.to - cover.from, next.to - next.from) / 2)
        crowded.add(cover.seam).add(next.seam);
    });
  }
  return crowded;
}

/** The volume between the patches and their own middle. */
export function enclosedVolume(
  model: Model,
  patches: readonly number[],
  flips: readonly boolean[],
  integrate: (patch: number) => Integrals,
): number {
  const apex = meanOf(patches.map((patch) => meanOf(model.patches[patch].points.map(meanOf))));
  return patches.reduce(
    (sum, patch) => sum + (flips[patch] ? -1 : 1) * coneVolume(model.patches[patch], integrate(patch), apex),
    0,
  );
}

/** 1 if the piece faces outwards, −1 if inwards, 0 if it does not wrap round anything. */
function outwardness(
  model: Model,
  { patches, closed }: Piece,
  flips: readonly boolean[],
  rough: readonly Integrals[],
): number {
  const area = patches.reduce((sum, patch) => sum + rough[patch].area, 0);
  const facing = patches.map((patch) => scale(rough[patch].vectorArea, flips[patch] ? -1 : 1)).reduce(add);
  if (!closed && !(length(facing) < WRAPS * area)) return 0;
  // However deep its valleys, a height field wraps round nothing.
  if (!closed && patches.every((patch) => isHeightField(model.patches[patch]))) return 0;
  let volume = enclosedVolume(model, patches, flips, (patch) => rough[patch]);
  if (closed && Math.abs(volume) < THIN * area ** 1.5)
    volume = enclosedVolume(model, patches, flips, integrator(model, 1e-6));
  return Math.abs(volume) > 1e-9 * area ** 1.5 ? Math.sign(volume) : 0;
}

/** Whether the net lies over a grid: x changes only along u and y only along v, or the other way round. */
function isHeightField({ points }: Patch): boolean {
  const isOverGrid = (alongU: number, alongV: number): boolean =>
    isMonotone(points.map(([first]) => first[alongU])) &&
    isMonotone(points[0].map((point) => point[alongV])) &&
    points.every((row) =>
      row.every((point, j) => point[alongU] === row[0][alongU] && point[alongV] === points[0][j][alongV]),
    );
  return isOverGrid(0, 1) || isOverGrid(1, 0);
}

/** Returns a function that finds the shell of which another is a cavity: the innermost, if an odd number enclose it. */
function shellFinder(
  model: Model,
  shells: readonly Piece[],
  flips: readonly boolean[],
): (inner: Piece) => Piece | undefined {
  const boxes = shells.map(({ patches }) => boundsOf(pointsOf(patches.map((patch) => model.patches[patch]))));
  const near = boxFinder(boxes);
  return (inner) => {
    // Shells that only cut into one another, as the parts of a figure do, have some points outside.
    const samples = evenSteps(7).map(
      (share) =>
        surfaceAlong(surfaceAt(model, inner.patches[Math.round(share * (inner.patches.length - 1))]))(
          0.1 + 0.8 * share,
          0.45,
        ).point,
    );
    const around = near(samples[0])
      .filter(
        (k) =>
          shells[k] !== inner &&
          samples.every((point) => holds(boxes[k], point) && encloses(model, shells[k], flips, point)),
      )
      .sort((a, b) => diagonalOf(boxes[a]) - diagonalOf(boxes[b]));
    return around.length % 2 === 1 ? shells[around[0]] : undefined;
  };
}

/** Adds up the solid angles of the shell's cells, which are quartered where they are large for their distance. */
function encloses(model: Model, { patches }: Piece, flips: readonly boolean[], eye: Vec3): boolean {
  const angles = patches.map((patch) => {
    const along = surfaceAlong(surfaceAt(model, patch));
    const angle = (x: number, y: number, side: number): number => {
      const { point, du, dv } = along(x, y);
      const away = subtract(point, eye);
      const isFar = length(away) > 2 * side * (length(du) + length(dv));
      if (isFar || side < 1e-4) return (side * side * dot(away, cross(du, dv))) / (length(away) ** 3 || 1);
      return [-1, 1].reduce(
        (sum, i) =>
          sum +
          angle(x + (i * side) / 4, y - side / 4, side / 2) +
          angle(x + (i * side) / 4, y + side / 4, side / 2),
        0,
      );
    };
    return (
      (flips[patch] ? -1 : 1) *
      [0.25, 0.75].reduce((sum, x) => sum + angle(x, 0.25, 0.5) + angle(x, 0.75, 0.5), 0)
    );
  });
  // The whole sphere is 4π, and a point on the shell sees half of it.
  return Math.abs(angles.reduce((sum, angle) => sum + angle)) > 3 * Math.PI;
}

export const INSIDE_OUT_NOTICE = "Open parts of this surface are inside out.";
