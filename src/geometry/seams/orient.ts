// Decides which patches to turn over, so that a model faces outwards.
//
// 1. pieces.ts groups the patches, and makes each piece face one way.
// 2. The sign of a piece's volume tells whether that way is outwards (enclosure.ts).
// 3. A piece that faces inwards is turned over, unless it is the wall of a cavity in another.

import { isMonotone } from "../../basis/numbers.ts";
import { once } from "../collections.ts";
import { type Integrals, integrator, roughIntegrals } from "../evaluate/integrals.ts";
import { type Model, type Patch, rememberedByShape } from "../model.ts";
import { add, length, scale, type Vec3 } from "../vector.ts";
import { type Body, enclosedVolume, shellFinder, vectorAreaOfFace } from "./enclosure.ts";
import { type Connections, connectionsOf } from "./find.ts";
import { connectedPieces, type Piece } from "./pieces.ts";

/** A model's pieces, and how to turn them outwards. */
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

/** The orientation of a model, by all its connections. The result is remembered. */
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

/** The orientation of a model in which only these connections count. */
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

/** The accuracy at which a thin shell is integrated again, to find the sign of its volume. */
const FINE_ACCURACY = 1e-6;

/** A volume under this share of area^1.5 counts as none, so that rounding does not decide which side is out. */
const NO_VOLUME = 1e-9;

/** 1 if the piece faces outwards, −1 if inwards, 0 if it does not wrap round anything. */
function outwardness(body: Body, piece: Piece, rough: readonly Integrals[]): number {
  const { model, flips } = body;
  const { patches, faces, closed } = piece;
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

/** What the viewer and the command line say when {@link Orientation.insideOut} is true. */
export const INSIDE_OUT_NOTICE = "Open parts of this surface are inside out.";
