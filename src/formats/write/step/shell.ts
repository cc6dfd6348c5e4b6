import { BEZIER, kernelOf } from "../../../basis/basis.ts";
import { closedWithin } from "../../../geometry/coincidence.ts";
import { Groups, remembered } from "../../../geometry/collections.ts";
import { type Edge, edgeKey, edgePolygon, edgesOf, runsAnticlockwise } from "../../../geometry/edges.ts";
import { type Model, modelOf, type Patch, reverseNet } from "../../../geometry/model.ts";
import { endOf, pathLength, type Polygon, transform } from "../../../geometry/polygon.ts";
import { connectionsOf } from "../../../geometry/seams/find.ts";
import { type Join, joinsOf } from "../../../geometry/seams/gaps.ts";
import { crowdedSeams, orient, type Piece } from "../../../geometry/seams/orient.ts";
import { coversOf } from "../../../geometry/seams/overlaps.ts";
import { isFlipped, spansOf, topologyOf } from "../../../geometry/seams/topology.ts";
import { MERGING } from "../../../mesh/zip.ts";
import { list, logical, StepFile } from "./file.ts";

/** A closed shell, with those of its cavities. */
export interface Solid {
  readonly outer: string;
  readonly voids: readonly string[];
}

/** Adds rational Bézier patches as faces, joined into shells along their closed seams. Returns the shells' references. */
export function addShells(file: StepFile, patches: Patch[]): { solids: Solid[]; open: string[] } {
  const model = modelOf({ patches });
  const all = joinsOf(model);
  const { free, poles, seams } = connectionsOf(model);
  const closed = new Set(all.map(({ a, b }) => `${edgeKey(a)} ${edgeKey(b)}`));
  const parted = seams
    .filter(({ a, b }) => !closed.has(`${edgeKey(a)} ${edgeKey(b)}`))
    .flatMap(({ a, b }) => [a, b]);
  const { pieces, flips } = orient(model, {
    patchCount: model.patches.length,
    seams: all,
    poles,
    free: [...free, ...poles, ...parted],
  });
  const addShell = shellWriter(file, model, sewable(all, pieces, flips));
  // A cavity's shell is written facing away from it, and then used the other way round.
  const shellOf = (piece: Piece): string =>
    addShell(piece, (patch) => flips[patch] !== Boolean(piece.cavityOf));
  return {
    solids: pieces
      .filter(({ closed, cavityOf }) => closed && !cavityOf)
      .map((piece) => ({
        outer: shellOf(piece),
        voids: pieces.filter(({ cavityOf }) => cavityOf?.patches === piece.patches).map(shellOf),
      })),
    open: pieces.filter(({ closed }) => !closed).map(shellOf),
  };
}

/** A shell's edge has at most two faces, which must run along it opposite ways. */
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
    return !taken.has(edgeKey(a)) && !taken.has(edgeKey(b)) && taken.add(edgeKey(a)).add(edgeKey(b));
  });
}

/** A stretch of a face's edge: one that a join takes up, or one between such. */
interface Stretch {
  readonly edge: Edge;
  readonly from: number;
  readonly to: number;
  /** The stretch whose curve it uses, and whether it runs against that. */
  readonly shared?: { readonly with: Stretch; readonly reversed: boolean };
}

function shellWriter(
  file: StepFile,
  model: Model,
  joins: readonly Join[],
): (piece: Piece, isTurned: (patch: number) => boolean) => string {
  const { patches } = model;
  const { collapsed } = topologyOf(patches);
  const covers = coversOf(joins);
  const polygonOf = remembered(({ edge, from, to }: Stretch): Polygon => {
    const whole = edgePolygon(patches, edge);
    return to - from === 1
      ? whole
      : transform(whole, kernelOf(BEZIER).bezierMatrix(whole.points.length - 1, from, to));
  });
  const stretchOf = remembered((join: Join): Stretch => ({
    edge: join.a,
    from: spansOf(join).a[0],
    to: spansOf(join).a[1],
  }));
  const reach = MERGING * closedWithin(model);
  const stretchesOf = (edge: Edge): Stretch[] => {
    const own = covers.get(edgeKey(edge)) ?? [];
    const unshared = (from: number, to: number): Stretch[] =>
      [{ edge, from, to }].filter(
        (stretch) => to > from && (own.length === 0 || pathLength(polygonOf(stretch).points) > reach),
      );
    return [
      ...own.flatMap(({ seam, side, from, to }, k) => [
        ...unshared(own[k - 1]?.to ?? 0, from),
        { edge, from, to, shared: { with: stretchOf(seam), reversed: side === "b" && seam.reversed } },
      ]),
      ...unshared(own.at(-1)?.to ?? 0, 1),
    ];
  };

  return (piece, isTurned) => {
    // Each loop in order, anticlockwise about ∂u × ∂v. STEP has no edge for a pole; readers add their own.
    const loops = piece.patches.map((patch) => {
      const [bottom, top, left, right] = edgesOf(patch);
      return [bottom, right, top, left]
        .filter((edge) => !collapsed.has(edgeKey(edge)))
        .flatMap((edge) => {
          const stretches = runsAnticlockwise(edge) ? stretchesOf(edge) : stretchesOf(edge).reverse();
          return stretches.map((stretch) => ({
            curve: stretch.shared?.with ?? stretch,
            forwards: runsAnticlockwise(edge) !== Boolean(stretch.shared?.reversed),
          }));
        });
    });
    // Where one stretch ends the next begins, which says what is one vertex without comparing any points.
    const curves = [...new Set(loops.flat().map(({ curve }) => curve))];
    const numbers = new Map(curves.map((curve, k) => [curve, 2 * k]));
    const endKey = (curve: Stretch, isEnd: boolean): number => (numbers.get(curve) ?? 0) + Number(isEnd);
    const places = new Groups();
    for (const loop of loops) {
      loop.forEach(({ curve, forwards }, k) => {
        const next = loop[(k + 1) % loop.length];
        places.unite(endKey(curve, forwards), endKey(next.curve, !next.forwards));
      });
    }
    const vertices: string[] = [];
    const edgeOf = remembered((curve: Stretch): string => {
      const [start, end] = [0, 1].map(
        (at) =>
          (vertices[places.leaderOf(endKey(curve, at === 1))] ??= file.add(
            `VERTEX_POINT('',${file.point(endOf(polygonOf(curve), at))})`,
          )),
      );
      return file.add(`EDGE_CURVE('',${start},${end},${file.curve(polygonOf(curve))},.T.)`);
    });
    const faces = piece.patches.map((patch, k) => {
      const turned = isTurned(patch);
      const edges = (turned ? loops[k].toReversed() : loops[k]).map(({ curve, forwards }) =>
        file.add(`ORIENTED_EDGE('',*,*,${edgeOf(curve)},${logical(forwards !== turned)})`),
      );
      const bound = file.add(`FACE_OUTER_BOUND('',${file.add(`EDGE_LOOP('',${list(edges)})`)},.T.)`);
      return file.add(
        `ADVANCED_FACE('',(${bound}),${file.surface(turned ? reverseNet(patches[patch], "u") : patches[patch])},.T.)`,
      );
    });
    return file.add(`${piece.closed ? "CLOSED" : "OPEN"}_SHELL('',${list(faces)})`);
  };
}
