// How closed seams tie the samples of one patch to those of the next.

import { checkWhole } from "../basis/arguments.ts";
import { formatCount } from "../basis/phrases.ts";
import type { Model } from "../geometry/model.ts";
import { type Join, joinsOf, positionAcross } from "../geometry/seams/gaps.ts";
import { inwardPatches } from "../geometry/seams/orient.ts";
import { findStrips, slotOf, type Strip } from "../geometry/seams/strips.ts";
import { topologyOf } from "../geometry/seams/topology.ts";
import { inSpans } from "../geometry/spans.ts";
import { capLayoutsOf } from "./cap-layout.ts";
import { checkTriangleCount, evenPositions, type Grid, type Layout } from "./layout.ts";
import { zip } from "./zip.ts";

/** The strips of a model, and its closed seams by how their two sides get the same vertices. */
export interface Ties {
  readonly strips: readonly Strip<Join>[];
  /** The seams whose sides get the same samples from their strip. */
  readonly matched: readonly Join[];
  /** The others, which zip.ts closes with inserted vertices. */
  readonly zipped: readonly Join[];
}

/** Finds the strips, and which closed seams they can match. */
export function tiesOf(model: Model): Ties {
  const joins = joinsOf(model);
  const strips = findStrips(
    model.patches.length,
    joins.filter(({ spans }) => !spans),
  );
  // Positions carried round a ring over a seam that is not rigid need not come back to where they started.
  const drifting = strips
    .filter(({ members }) => members.some(({ via }) => via && !via.seam.rigid))
    .flatMap(({ members }) => members);
  const carriers = new Set(drifting.map(({ via }) => via?.seam));
  const slots = new Set(drifting.map(({ patch, direction }) => slotOf(patch, direction)));
  const isMatched = (join: Join): boolean =>
    carriers.has(join) || (join.rigid && !slots.has(slotOf(join.a.patch, join.a.along)));
  return { strips, matched: joins.filter(isMatched), zipped: joins.filter((join) => !isMatched(join)) };
}

/** Completes the patches' grids to a layout, with inserts on the zipped seams and triangles for the caps. */
export function layoutOf(model: Model, grids: readonly Grid[], { matched, zipped }: Ties): Layout {
  const zippedGrids = zip(model, grids, zipped);
  const flipped = inwardPatches(model);
  return {
    ...zippedGrids,
    caps: capLayoutsOf(model, zippedGrids.grids, flipped),
    joins: matched,
    collapsed: topologyOf(model.patches).collapsed,
    flipped,
  };
}

/** Used again, it brings the tables that were made for it. */
let lastEven: Float64Array | undefined;

/** The same number of segments on every patch side, evenly along the shape. */
export function evenLayout(given: Model, segments: number): Layout {
  const model = inSpans(given);
  checkWhole("segments", segments, 1, Number.MAX_SAFE_INTEGER);
  checkTriangleCount(2 * segments * segments * model.patches.length, `${formatCount(segments)} segments`);

  const ties = tiesOf(model);
  const count = model.patches.length > 0 ? segments : 1;
  if (lastEven?.length !== count + 1) lastEven = evenPositions(count);
  const positions = lastEven;
  mirrors.set(positions, positions);
  const grids = model.patches.map(() => ({ u: positions, v: positions }));
  for (const strip of ties.strips) spread(model, strip, positions, grids);
  return layoutOf(model, grids, ties);
}

/** Each list's mirror image, kept so that patches go on sharing lists, and with them tables. */
const mirrors = new WeakMap<Float64Array, Float64Array>();

function mirror(positions: Float64Array): Float64Array {
  const mirrored = mirrors.get(positions) ?? positions.map((x) => 1 - x).reverse();
  mirrors.set(positions, mirrored).set(mirrored, positions);
  return mirrored;
}

/** Gives the strip's first member these positions, and every other member those of the same points. */
export function spread(model: Model, strip: Strip<Join>, positions: Float64Array, grids: Grid[]): void {
  for (const { patch, direction, via } of strip.members) {
    let own = positions;
    if (via) {
      const source = grids[via.from.patch][via.from.along];
      if (via.seam.rigid) {
        own = via.seam.reversed ? mirror(source) : source;
      } else {
        const across = positionAcross(model, via.from, via.to);
        own = source
          .map((x, i) => {
            if (i === 0) return 0;
            return i === source.length - 1 ? 1 : across(x).at;
          })
          .sort();
      }
    }
    const { u = own, v = own } = grids[patch] ?? {};
    grids[patch] = direction === "u" ? { u: own, v } : { u, v: own };
  }
}
