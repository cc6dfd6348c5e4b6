import { evenSteps, isMonotone, sumOf } from "../../basis/numbers.ts";
import { boxFinder } from "../box-tree.ts";
import { addTo, Groups, once, remembered } from "../collections.ts";
import { type Edge, edgeKey } from "../edges.ts";
import { coneVolume, type Integrals, integrator, roughIntegrals } from "../evaluate/integrals.ts";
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
  normalize,
  scale,
  subtract,
  type Vec3,
} from "../vector.ts";
import { type Connections, connectionsOf } from "./find.ts";
import { isFlippedAt, type FlatFace, areaOfFace } from "./flat-faces.ts";
import { coversOf } from "./overlaps.ts";
import { isFlipped, type Seam } from "./topology.ts";

/** Patches that seams connect. */
export interface Piece {
  readonly patches: readonly number[];
  /** Its flat faces, by their places in the connections. */
  readonly faces: readonly number[];
  /** Whether it has an inside: no free edge, two sides, and some volume. */
  readonly closed: boolean;
  /** For a closed piece that faces inwards as the wall of a cavity, the piece around it. */
  readonly cavityOf?: Piece;
}

export interface Orientation {
  readonly pieces: readonly Piece[];
  /** Which patches to turn over so that each piece faces one way, outwards if it wraps round anything. The flat faces follow the patches. */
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
    orientationOf(model).pieces.flatMap(({ closed, patches }) =>
      closed ? patches.filter((patch) => flips[patch]) : [],
    ),
  );
}

export function orient(model: Model, connections: Connections): Orientation {
  const { pieces: connected, flips: relative } = connectedPieces(connections);
  const integrals = roughIntegrals(model);
  const areaOf = (patches: readonly number[]): number =>
    patches.reduce((sum, patch) => sum + integrals[patch].area, 0);
  const body = { model, faces: connections.faces ?? [], flips: relative };
  const sides = connected.map((piece) => outwardness(body, piece, integrals));
  // Two sheets that lie on one another have no free edge, but no inside either.
  const pieces = connected.map((piece, k) =>
    piece.closed && sides[k] === 0 ? { ...piece, closed: false } : piece,
  );

  const around = once(() =>
    shellFinder(
      body,
      pieces.filter(({ closed }) => closed),
    ),
  );
  const placed = pieces.map((piece, k): Piece =>
    piece.closed && sides[k] < 0 ? { ...piece, cavityOf: around()(piece) } : piece,
  );
  // A piece too flat to have an inside, such as a lid, follows the open ones that have one.
  const vote = sides.reduce(
    (sum, side, k) => sum + (pieces[k].closed ? 0 : side * pieces[k].patches.length),
    0,
  );
  const flips = [...relative];
  placed.forEach(({ patches, faces, cavityOf }, k) => {
    if ((sides[k] || vote) >= 0 || cavityOf) return;
    for (const part of [...patches, ...faces.map((face) => model.patches.length + face)])
      flips[part] = !flips[part];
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

function connect({ patchCount, seams, free, faces = [] }: Connections): {
  pieces: Piece[];
  flips: boolean[];
} {
  const crowded = crowdedSeams(seams);
  const neighbours = new Map<number, { patch: number; flipped: boolean }[]>();
  const link = (a: number, b: number, flipped: boolean): void => {
    addTo(neighbours, a, { patch: b, flipped });
    addTo(neighbours, b, { patch: a, flipped });
  };
  for (const seam of seams) if (!crowded.has(seam)) link(seam.a.patch, seam.b.patch, isFlipped(seam));
  // Here the flat faces count as further patches.
  faces.forEach(({ loops }, face) => {
    for (const along of loops.flatMap(({ edges }) => edges))
      link(along.edge.patch, patchCount + face, isFlippedAt(along));
  });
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
    const curved = patches.filter((patch) => patch < patchCount);
    if (2 * curved.filter((patch) => flips[patch]).length > curved.length)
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
  const pieces = groups.map((parts, k) => ({
    patches: parts.filter((part) => part < patchCount),
    faces: parts.filter((part) => part >= patchCount).map((part) => part - patchCount),
    closed: !open.has(k),
  }));
  return { pieces, flips };
}

/** The seams along which a third patch meets, and which so do not say what faces which way. */
export function crowdedSeams<S extends Seam>(seams: readonly S[]): Set<S> {
  const crowded = new Set<S>();
  const counts = new Map<number, number>();
  const count = (edge: Edge): number => counts.get(edgeKey(edge)) ?? 0;
  for (const { a, b } of seams) counts.set(edgeKey(a), count(a) + 1).set(edgeKey(b), count(b) + 1);
  for (const covers of coversOf(seams.filter(({ a, b }) => count(a) > 1 || count(b) > 1)).values()) {
    covers.forEach((cover, k) => {
      const next = covers[k + 1];
      if (next && cover.to - next.from > Math.min(cover.to - cover.from, next.to - next.from) / 2)
        crowded.add(cover.seam).add(next.seam);
    });
  }
  return crowded;
}

/** A model with its flat faces, and which of its patches and then of those faces are turned over. */
export interface Body {
  readonly model: Model;
  readonly faces: readonly FlatFace[];
  readonly flips: readonly boolean[];
}

/** The area of a flat face times its normal, as it is turned. */
const vectorAreaOfFace = ({ model, faces, flips }: Body, face: number, isRough: boolean): Vec3 =>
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

/** The accuracy at which a thin shell is integrated again, to find the sign of its volume. */
const FINE_ACCURACY = 1e-6;

/** A volume under this share of area^1.5 counts as none, so that rounding does not decide which side is out. */
const NO_VOLUME = 1e-9;

/** 1 if the piece faces outwards, −1 if inwards, 0 if it does not wrap round anything. */
function outwardness(body: Body, piece: Piece, rough: readonly Integrals[]): number {
  const [{ model, flips }, { patches, faces, closed }] = [body, piece];
  const area = patches.reduce((sum, patch) => sum + rough[patch].area, 0);
  const facing = (): Vec3 =>
    [
      ...patches.map((patch) => scale(rough[patch].vectorArea, flips[patch] ? -1 : 1)),
      ...faces.map((face) => vectorAreaOfFace(body, face, true)),
    ].reduce(add);
  if (!closed && !(length(facing()) < WRAPS * area)) return 0;
  // However deep its valleys, a height field wraps round nothing.
  if (!closed && patches.every((patch) => isHeightField(model.patches[patch]))) return 0;
  let volume = enclosedVolume(body, piece, (patch) => rough[patch], true);
  if (closed && Math.abs(volume) < THIN * area ** 1.5)
    volume = enclosedVolume(body, piece, integrator(model, FINE_ACCURACY));
  return Math.abs(volume) > NO_VOLUME * area ** 1.5 ? Math.sign(volume) : 0;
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

/** Only so many of the smallest boxes round a shell are tried, so that a heap of shells cannot take for ever. */
const MOST_TRIED = 12;

/** Returns a function that finds the shell of which another is a cavity: the innermost, if an odd number enclose it. */
function shellFinder(body: Body, shells: readonly Piece[]): (inner: Piece) => Piece | undefined {
  const { model } = body;
  const boxes = shells.map(({ patches }) => boundsOf(pointsOf(patches.map((patch) => model.patches[patch]))));
  const [near, sizes] = [boxFinder(boxes), boxes.map(diagonalOf)];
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

export const INSIDE_OUT_NOTICE = "Open parts of this surface are inside out.";
