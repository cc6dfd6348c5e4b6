// GoTools' .g2: records of plain numbers, each under a line "type 1 0 0". Points run u fastest, and are premultiplied.

import { checkWhole } from "../../../basis/arguments.ts";
import { LupasError } from "../../../basis/errors.ts";
import { clamp, type Interval } from "../../../basis/numbers.ts";
import { cutCurve, cutSurface } from "../../../geometry/operations/b-spline.ts";
import { frameAt, type Placement } from "../../../geometry/placement.ts";
import type { Polygon } from "../../../geometry/polygon.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { numberFound } from "../../text/number.ts";
import { onLine } from "../../text/refusal.ts";
import { CLAIM, type Reader } from "../reader.ts";
import { lineCounter } from "../scripts/literals.ts";
import {
  type Carrier,
  coneCarrier,
  extrudedCarrier,
  planeCarrier,
  revolvedCarrier,
  torusCarrier,
  transposed,
} from "./carriers.ts";
import { type Face, openFace } from "./faces.ts";
import { ellipsePath, linePath, type Path, piecesOf, splinePath, stretched } from "./paths.ts";
import { backwards } from "./pieces.ts";
import { netFrom, NotRead, polygonFrom, Shapes } from "./shapes.ts";
import { splineCarrier } from "./spline-carriers.ts";

/** The numbers of the record types that are read. */
const TYPES = {
  splineCurve: 100,
  line: 120,
  circle: 130,
  ellipse: 140,
  splineSurface: 200,
  trimmed: 210,
  plane: 250,
  cylinder: 260,
  extruded: 261,
  sphere: 270,
  cone: 280,
  torus: 290,
  disc: 292,
};
/** How many radii each elementary curve starts with. */
const CURVE_RADII: Readonly<Record<number, number>> = {
  [TYPES.line]: 0,
  [TYPES.circle]: 1,
  [TYPES.ellipse]: 2,
};
/** The surfaces that have no flag to say whether they are bounded. */
const ALWAYS_BOUNDED = [TYPES.sphere, TYPES.torus, TYPES.disc];
const ELEMENTARY_SURFACES = [TYPES.plane, TYPES.cylinder, TYPES.extruded, TYPES.cone, ...ALWAYS_BOUNDED];
/** This many numbers of each spline show how the file rounds. */
const NUMBERS_SAMPLED = 300;
/** What to call the types that are not read. */
const OTHERS: Readonly<Record<number, string>> = {
  700: "a volume",
  400: "a point cloud",
  410: "a line cloud",
  293: "an LR spline surface",
};
/** The type, the version 1 0, and then 0, or 4 and a colour. */
const HEADER = /^[ \t]*([1-7]\d\d)[ \t]+1[ \t]+0[ \t]+(0|4([ \t]+\d+){4})[ \t]*$/gm;

/** Reads GoTools' splines, elementary curves and surfaces, and trimmed surfaces. */
export const gotools: Reader = {
  name: "g2",
  label: "GoTools (.g2)",
  claim(source) {
    const [first, second] = source.headData();
    // A table's first point could be "100 1 0 0", but a dimension would not follow it.
    return first?.text.search(HEADER) === 0 && second?.tokens.length <= 2 ? CLAIM.signature : CLAIM.none;
  },

  read({ text }, options) {
    const shapes = new Shapes(options);
    const lineOf = lineCounter(text);
    // A record's own lines can look like a header, so the next is looked for only after it.
    HEADER.lastIndex = 0;
    for (let header = HEADER.exec(text); header; header = HEADER.exec(text)) {
      const type = Number(header[1]);
      const record = new G2Record(text, HEADER.lastIndex, shapes);
      onLine(lineOf(header.index), () =>
        shapes.attempt(() => {
          if (type === TYPES.splineCurve) shapes.addPath(record.splineCurve());
          else if (type in CURVE_RADII) shapes.addCurves(record.curve(type));
          else if (type === TYPES.trimmed) shapes.addFace(openFace(record.trimmed()));
          else shapes.addFace(openFace({ carrier: record.surface(type) }));
        }),
      );
      HEADER.lastIndex = record.at;
    }
    return shapes.findings();
  },
};

/** Reads one record. Each method takes the next numbers from the text, so the order of the calls is the format. */
class G2Record {
  /** The offset in the text up to which it has read. */
  at: number;
  private readonly text: string;
  private readonly shapes: Shapes;
  private dimension = 3;

  constructor(text: string, at: number, shapes: Shapes) {
    this.text = text;
    this.at = at;
    this.shapes = shapes;
  }

  /** A surface and its loops. Each curve of a loop is given in the parameters, in space or both; type 0 is for none. */
  trimmed(): Face {
    const carrier = this.surface(this.number());
    const edges: Polygon[] = [];
    const uvEdges: Polygon[] = [];
    let hasSpace = true;
    let hasUv = true;
    for (let loops = this.number(); loops > 0; loops--) {
      for (let [curves] = this.numbers(2); curves > 0; curves--) {
        const [, uvType, spaceType] = this.numbers(3);
        if (uvType) uvEdges.push(...this.curve(uvType));
        if (spaceType) edges.push(...this.curve(spaceType));
        hasUv &&= uvType > 0;
        hasSpace &&= spaceType > 0;
      }
    }
    return { carrier, edges: hasSpace ? edges : [], uvEdges: hasUv ? uvEdges : [] };
  }

  /** An elementary curve has its dimension, its shape, its range, and whether it is reversed. */
  curve(type: number): Polygon[] {
    if (type === TYPES.splineCurve) return piecesOf(this.splineCurve());
    if (!(type in CURVE_RADII)) throw new NotRead(`GoTools type ${type}`);
    this.dimension = this.number();
    const path = type === TYPES.line ? this.line() : this.ellipse(CURVE_RADII[type]);
    const pieces = path.pieces(...this.range());
    return this.flag() ? backwards(pieces) : pieces;
  }

  private line(): Path {
    const origin = this.vector();
    const direction = this.vector();
    const isBounded = this.flag();
    if (!isBounded) throw new NotRead("an endless line");
    return linePath(origin, direction);
  }

  private ellipse(radiusCount: number): Path {
    const radii = this.numbers(radiusCount);
    const centre = this.vector();
    const normal = this.vector();
    const frame = frameAt(centre, this.dimension === 2 ? [0, 0, 1] : normal, this.vector());
    return ellipsePath(stretched(frame, radii[0], radii.at(-1)));
  }

  /** An elementary surface has its dimension, its shape, its ranges, and whether u and v are swapped. */
  surface(type: number): Carrier {
    if (type === TYPES.splineSurface) {
      const [dimension, isRational] = this.numbers(2);
      const u = this.basis();
      const v = this.basis();
      const polygon = this.points(u.count * v.count, dimension, isRational);
      return splineCarrier(cutSurface([u.degree, v.degree], [u.knots, v.knots], netFrom(polygon, u.count)));
    }
    if (!ELEMENTARY_SURFACES.includes(type)) throw new NotRead(OTHERS[type] ?? `GoTools type ${type}`);
    this.dimension = this.number();
    const carrier = this.elementary(type);
    const isBounded = ALWAYS_BOUNDED.includes(type) || this.flag();
    // Only a plane can be endless in u.
    const domains = carrier.domains.map((domain, k) =>
      isBounded || (k === 0 && type !== TYPES.plane) ? this.range() : domain,
    );
    // The ranges are those before any swap.
    return this.flag() ? transposed({ ...carrier, domains }) : { ...carrier, domains };
  }

  private elementary(type: number): Carrier {
    if (type === TYPES.extruded) {
      const path = this.splineCurve();
      this.dimension = 3;
      return extrudedCarrier(path, this.vector());
    }
    if (type === TYPES.disc) {
      const centre = this.vector();
      const radius = this.number();
      const frame = frameAt(centre, this.vector(), this.vector());
      // These say how GoTools would make a spline of it, which does not change its shape.
      this.numbers(5);
      return transposed(revolvedCarrier(frame, linePath(centre, frame.axes[0], [0, radius])));
    }
    if (type === TYPES.plane) return planeCarrier(this.frame());
    const [radius, minorRadius] = this.numbers(type === TYPES.torus ? 2 : 1);
    const frame = this.frame();
    if (type === TYPES.cylinder) return coneCarrier(frame, radius);
    if (type === TYPES.cone) return coneCarrier(frame, radius, this.number());
    if (type === TYPES.sphere) return torusCarrier(frame, 0, radius);
    const isOuterSheet = this.flag();
    if (!isOuterSheet && minorRadius > radius)
      throw new LupasError(
        "the inner part of a torus that passes through its axis is not read; save it as a spline surface",
      );
    return torusCarrier(frame, radius, minorRadius);
  }

  /** An origin, a z axis and an x axis. */
  private frame(): Placement {
    return frameAt(this.vector(), this.vector(), this.vector());
  }

  splineCurve(): Path {
    const [dimension, isRational] = this.numbers(2);
    const { count, degree, knots } = this.basis();
    return splinePath(cutCurve(degree, knots, this.points(count, dimension, isRational)));
  }

  private basis(): { count: number; degree: number; knots: number[] } {
    const [count, order] = this.numbers(2);
    return { count, degree: order - 1, knots: this.numbers(count + order) };
  }

  private points(count: number, dimension: number, isRational: number): Polygon {
    checkWhole("the dimension", dimension, 2, 3);
    const numbers = this.numbers(count * (dimension + Number(isRational !== 0)));
    if (dimension === 3) this.shapes.sample(numbers.slice(0, NUMBERS_SAMPLED));
    return polygonFrom(numbers, dimension, isRational !== 0);
  }

  private vector(): Vec3 {
    const [x, y, z = 0] = this.numbers(clamp(this.dimension, 2, 3));
    return [x, y, z];
  }

  private flag(): boolean {
    return this.number() !== 0;
  }

  private range(): Interval {
    return [this.number(), this.number()];
  }

  /** Grows with what the file holds, never with what it claims. */
  private numbers(count: number): number[] {
    const numbers: number[] = [];
    while (numbers.length < count) numbers.push(this.number());
    return numbers;
  }

  private number(): number {
    WORD.lastIndex = this.at;
    const found = WORD.exec(this.text);
    if (!found) throw new LupasError("the file ends within the record that starts here");
    this.at = WORD.lastIndex;
    return numberFound(found);
  }
}

const WORD = /\S+/g;
