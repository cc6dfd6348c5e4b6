// Packs what the vertex shader blends into textures: the control nets, and a table of basis values for each direction.
// They are kept apart so that a slider changes only the tables.

import { type Basis, isSameBasis, kernelOf, ratioOf } from "../basis/basis.ts";
import type { BasisJet } from "../basis/kernel.ts";
import { transpose, type Matrix, dotRows } from "../basis/matrix.ts";
import { spanMatrices } from "../basis/spline.ts";
import { cached } from "../geometry/collections.ts";
import { nudge } from "../geometry/evaluate/surface.ts";
import {
  degreeOf,
  DIRECTIONS,
  netsOf,
  splineAt,
  splineSurfacesOf,
  type Direction,
  type Model,
  type Patch,
} from "../geometry/model.ts";
import type { PointRef } from "../geometry/operations/edit-points.ts";
import { frameAt } from "../geometry/placement.ts";
import { patchCountOf, pointCountOf, spansOfSurface, basisOfSpan, haveSameSpans } from "../geometry/spans.ts";
import { add, ORIGIN, scale, subtract, type Vec3 } from "../geometry/vector.ts";
import { blocksOf, type Layout, vertexTotal } from "../mesh/layout.ts";
import { extentOfNet, netOf } from "../mesh/net.ts";
import { ownersOf } from "../mesh/stitch.ts";
import type { Frame } from "../mesh/vertices.ts";

/** `lupasTexel` in the vertex shader relies on this width. */
const WIDTH = 2048;

/** A list of RGBA float texels that a shader reads by index. */
export class Texels {
  data = new Float32Array(4);
  /** Goes up with each change of the data. */
  version = 0;

  get width(): number {
    return Math.min(this.data.length / 4, WIDTH);
  }

  get height(): number {
    return Math.ceil(this.data.length / 4 / WIDTH);
  }

  /** Makes room for this many texels, which are about to be written. */
  reserve(texels: number): void {
    const room = 4 * (texels > WIDTH ? WIDTH * Math.ceil(texels / WIDTH) : Math.max(texels, 1));
    if (room !== this.data.length) this.data = new Float32Array(room);
    this.version++;
  }
}

/** The texels in each patch's header. shaders/surface.vert.glsl says what they hold. */
const HEADER = 3;

/** Where a net's points lie among the texels. Those of a closed spline go on for one more window. */
interface StoredNet {
  readonly first: number;
  readonly rows: number;
  readonly columns: number;
}

/** All control nets, laid out as the vertex shader describes. Each is centred, so small patches keep their digits. */
class NetTexels extends Texels {
  private nets: readonly Patch[] = [];
  private stored: StoredNet[] = [];

  /** The headers come first, in the order of the patches and then the caps. */
  headerOf = (patch: number): number => HEADER * patch;

  /** Whether the texels were last filled from these very points and weights. */
  holds(nets: readonly Patch[]): boolean {
    const isSame = ({ points, weights }: Patch, k: number): boolean =>
      points === this.nets[k].points && weights === this.nets[k].weights;
    return nets === this.nets || (nets.length === this.nets.length && nets.every(isSame));
  }

  fill(model: Model, { origin, unit }: Frame, { flipped, caps = [] }: Layout): void {
    const firstCapPoint = this.headerOf(patchCountOf(model) + caps.length);
    let texels = firstCapPoint + 4 * caps.length;
    this.nets = netsOf(model);
    this.stored = this.nets.map((net, index) => {
      const [rows, columns] = DIRECTIONS.map((direction) => {
        const blending = splineAt(model, index)?.[direction];
        return pointCountOf(net, direction) + (blending?.closed ? blending.degree : 0);
      });
      const first = texels;
      texels += rows * columns;
      return { first, rows, columns };
    });
    this.reserve(texels);
    let patch = 0;
    this.nets.forEach((net, index) => {
      const spline = splineAt(model, index);
      const { first, columns } = this.stored[index];
      const { centre, size, heaviest } = spline ? extentOfNet(spline) : netOf(net);
      const placement = [...scale(subtract(centre, origin), 1 / unit), size / unit];
      const [m, n] = DIRECTIONS.map((direction) => spline?.[direction].degree ?? degreeOf(net, direction));
      const spans = spline ? spansOfSurface(spline) : WHOLE_NET;
      for (const across of spans.u) {
        for (const along of spans.v) {
          const header = this.headerOf(patch);
          const at = 4 * header;
          this.data[at] = m;
          this.data[at + 1] = n;
          this.data[at + 2] = flipped?.has(patch) ? -1 : 1;
          for (let c = 0; c < 4; c++) this.data[at + 4 + c] = placement[c];
          this.data[at + 8] = first + across.first * columns + along.first - header;
          this.data[at + 9] = columns;
          patch++;
        }
      }
      this.putPoints(net, this.stored[index], centre, size, heaviest);
    });
    caps.forEach(({ normal }, cap) =>
      this.putCap(this.headerOf(patch + cap), firstCapPoint + 4 * cap, normal),
    );
  }

  /** A point near the start of a closed spline is stored more than once. */
  texelsOf({ patch, i, j }: PointRef): number[] {
    const { first, rows, columns } = this.stored[patch];
    const { points } = this.nets[patch];
    const copies = (index: number, count: number, room: number): number[] =>
      [index, index + count].filter((each) => each < room);
    return copies(i, points.length, rows).flatMap((row) =>
      copies(j, points[0].length, columns).map((column) => first + row * columns + column),
    );
  }

  /** A cap is stored as a flat bilinear net of four points, which gives the shader its normal. */
  private putCap(header: number, first: number, normal: Vec3): void {
    const [across, along] = frameAt(ORIGIN, normal).axes;
    this.data.set([1, 1, 1, 1, 0, 0, 0, 1, first - header, 2], 4 * header);
    this.data.set(
      [ORIGIN, along, across, add(across, along)].flatMap((corner) => [...corner, 1]),
      4 * first,
    );
  }

  private putPoints(
    { points, weights }: Patch,
    stored: StoredNet,
    centre: Vec3,
    size: number,
    heaviest: number,
  ): void {
    for (let row = 0, at = 4 * stored.first; row < stored.rows; row++) {
      const i = row % points.length;
      for (let column = 0; column < stored.columns; column++, at += 4) {
        const j = column % points[i].length;
        for (let c = 0; c < 3; c++) this.data[at + c] = (points[i][j][c] - centre[c]) / size;
        this.data[at + 3] = (weights?.[i][j] ?? 1) / heaviest;
      }
    }
  }
}

/** A patch counts as a spline with one span. */
const WHOLE_NET = { u: [{ first: 0 }], v: [{ first: 0 }] };

/** How far inside a collapsed edge its normal is taken, times the degree: near enough, yet clear of 32-bit noise. */
const INSET = 3e-4;

/** The functions of one degree, or of one span of a spline, at all the positions where they are sampled. */
interface Rows {
  readonly degree: number;
  /** The place among the model's spline surfaces, and among that spline's spans in the table's direction. */
  readonly span?: { readonly spline: number; readonly index: number };
  readonly texelOf: Map<number, number>;
}

/** One direction's basis at every distinct sample. Its size depends on the samples, not on the patches. */
class TableTexels extends Texels {
  private groups = new Map<string, Rows>();
  private texels = 0;

  clear(): void {
    this.groups.clear();
    this.texels = 0;
  }

  /** Returns a function that gives the first texel of the row for a position, and adds the row if it is new. */
  rowFinder(degree: number, span?: Rows["span"]): (x: number) => number {
    const key = span ? `${span.spline} ${span.index}` : String(degree);
    const rows = this.groups.get(key) ?? { degree, span, texelOf: new Map<number, number>() };
    this.groups.set(key, rows);
    return (x) => {
      const texel = rows.texelOf.get(x) ?? this.texels;
      if (texel === this.texels) {
        rows.texelOf.set(x, texel);
        this.texels += (degree + 1) * positionsStoredFor(x, degree).length;
      }
      return texel;
    };
  }

  fill(model: Model, direction: Direction): void {
    this.reserve(this.texels);
    const basis = model[direction];
    const splines = splineSurfacesOf(model);
    const kernelFor = cached((own: Basis) => kernelOf(own));
    const matricesOf = cached((index) =>
      spanMatrices(splines[index][direction], pointCountOf(splines[index], direction), ratioOf(basis)),
    );
    for (const { degree, span, texelOf } of this.groups.values()) {
      const kernel = kernelFor(
        span ? basisOfSpan(spansOfSurface(splines[span.spline])[direction][span.index], basis) : basis,
      );
      const shares = span && transpose(matricesOf(span.spline)[span.index]);
      let jet: BasisJet | undefined;
      for (const [x, texel] of texelOf) {
        positionsStoredFor(x, degree).forEach((at, k) => {
          jet = kernel.atPosition(degree, at, jet);
          this.putRow(texel + k * (degree + 1), jet, shares);
        });
      }
    }
  }

  /** With `shares`, function k is that of point k of a span's window. */
  private putRow(texel: number, { values, first, second }: BasisJet, shares?: Matrix): void {
    const { data } = this;
    let strongest = 0;
    for (let k = 0, at = 4 * texel; k < values.length; k++, at += 4) {
      data[at] = shares ? dotRows(shares[k], values) : values[k];
      data[at + 1] = shares ? dotRows(shares[k], first) : first[k];
      data[at + 2] = shares ? dotRows(shares[k], second) : second[k];
      if (Math.abs(data[at]) > Math.abs(data[4 * (texel + strongest)])) strongest = k;
    }
    data[4 * texel + 3] = strongest;
  }
}

const positionsStoredFor = (x: number, degree: number): number[] =>
  x === 0 || x === 1 ? [x, nudge(x, INSET / degree)] : [x];

/** All that the shader reads. It is made only once a GPU asks for it, and then only what has changed. */
export class ShaderInputs {
  readonly nets = new NetTexels();
  readonly tables = { u: new TableTexels(), v: new TableTexels() };
  /** For each vertex, the first texels of its net, u row and v row, then the same for its owner. As integers, they stay exact past 2²⁴. */
  samples = new Int32Array(0);
  private last?: Shown;

  update(shown: Shown): void {
    const { model, layout, frame } = shown;
    const before = this.last;
    const isNew = before?.layout !== layout || !haveSameSpans(before.model, model);
    if (isNew || !this.nets.holds(netsOf(model))) this.nets.fill(model, frame, layout);
    if (isNew) this.list(shown);
    for (const direction of DIRECTIONS)
      if (isNew || !blendAlike(before.model, model, direction)) this.tables[direction].fill(model, direction);
    this.last = shown;
  }

  /** Gives each vertex its net and its rows of the tables, which also decides what rows the tables have. */
  private list({ model, layout }: Shown): void {
    const { nets, tables } = this;
    tables.u.clear();
    tables.v.clear();
    const finders = [
      ...model.patches.map((patch) =>
        DIRECTIONS.map((direction) => tables[direction].rowFinder(degreeOf(patch, direction))),
      ),
      ...splineSurfacesOf(model).flatMap((surface, spline) => {
        const [u, v] = DIRECTIONS.map((direction) =>
          spansOfSurface(surface)[direction].map((_, index) =>
            tables[direction].rowFinder(surface[direction].degree, { spline, index }),
          ),
        );
        return u.flatMap((across) => v.map((along) => [across, along]));
      }),
    ];
    const samples = (this.samples = new Int32Array(6 * vertexTotal(layout)));
    let at = 0;
    layout.grids.forEach((grid, patch) => {
      const [rowInU, rowInV] = finders[patch];
      for (const { u, v } of blocksOf(grid)) {
        const columns = Array.from(v, rowInV);
        for (const x of u) {
          const row = rowInU(x);
          for (const column of columns) {
            samples[at] = samples[at + 3] = nets.headerOf(patch);
            samples[at + 1] = samples[at + 4] = row;
            samples[at + 2] = samples[at + 5] = column;
            at += 6;
          }
        }
      }
    });
    layout.caps?.forEach(({ sources }, cap) => {
      const own = [
        nets.headerOf(layout.grids.length + cap),
        tables.u.rowFinder(1)(0.5),
        tables.v.rowFinder(1)(0.5),
      ];
      for (const end = at + 6 * sources.length; at < end; at += 6) samples.set(own, at);
    });
    for (const [vertex, owner] of ownersOf(layout))
      samples.copyWithin(6 * vertex + 3, 6 * owner, 6 * owner + 3);
  }
}

/** Whether two models with the same spans have the same tables in one direction. */
function blendAlike(a: Model, b: Model, direction: Direction): boolean {
  const others = splineSurfacesOf(b);
  return (
    isSameBasis(a[direction], b[direction]) &&
    splineSurfacesOf(a).every((spline, k) => spline[direction] === others[k][direction])
  );
}

/** What a geometry holds. */
export interface Shown {
  readonly model: Model;
  readonly layout: Layout;
  readonly frame: Frame;
}
