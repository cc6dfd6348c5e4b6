// GoTools' .g2: records of plain numbers, each under a line "type 1 0 0". Points run u fastest, and are premultiplied.

import { checkWhole } from "../../../basis/arguments.ts";
import { LupasError } from "../../../basis/errors.ts";
import { clamp, type Interval } from "../../../basis/numbers.ts";
import { cutCurve, cutSurface } from "../../../geometry/operations/b-spline.ts";
import { frameAt } from "../../../geometry/placement.ts";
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
import { backwards, ellipsePath, linePath, type Path, piecesOf, splinePath, stretched } from "./paths.ts";
import { netFrom, NotRead, polygonFrom, Shapes } from "./shapes.ts";
import { splineCarrier } from "./spline-carriers.ts";

const CURVE_TYPES = [100, 120, 130, 140];
const OTHERS: Readonly<Record<number, string>> = {
  700: "a volume",
  400: "a point cloud",
  410: "a line cloud",
  293: "an LR spline surface",
};
const HEADER = /^[ \t]*([1-7]\d\d)[ \t]+1[ \t]+0[ \t]+(0|4([ \t]+\d+){4})[ \t]*$/gm;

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
    for (let header = ((HEADER.lastIndex = 0), HEADER.exec(text)); header; header = HEADER.exec(text)) {
      const [type, record] = [Number(header[1]), new G2Record(text, HEADER.lastIndex, shapes)];
      onLine(lineOf(header.index), () =>
        shapes.attempt(() => {
          if (type === 100) shapes.addPath(record.splineCurve());
          else if (CURVE_TYPES.includes(type)) shapes.addCurves(record.curve(type));
          else shapes.addFace(openFace(type === 210 ? record.trimmed() : { carrier: record.surface(type) }));
        }),
      );
      HEADER.lastIndex = record.at;
    }
    return shapes.findings();
  },
};

class G2Record {
  at: number;
  private readonly text: string;
  private readonly shapes: Shapes;
  private dimension = 3;

  constructor(text: string, at: number, shapes: Shapes) {
    this.text = text;
    this.at = at;
    this.shapes = shapes;
  }

  trimmed(): Face {
    const carrier = this.surface(this.number());
    const [edges, flatEdges]: Polygon[][] = [[], []];
    let [hasSpace, hasFlat] = [true, true];
    for (let loops = this.number(); loops > 0; loops--) {
      for (let [curves] = this.numbers(2); curves > 0; curves--) {
        const [, flatType, spaceType] = this.numbers(3);
        if (flatType) flatEdges.push(...this.curve(flatType));
        if (spaceType) edges.push(...this.curve(spaceType));
        [hasFlat, hasSpace] = [hasFlat && flatType > 0, hasSpace && spaceType > 0];
      }
    }
    return { carrier, edges: hasSpace ? edges : [], flatEdges: hasFlat ? flatEdges : [] };
  }

  curve(type: number): Polygon[] {
    if (type === 100) return piecesOf(this.splineCurve());
    if (!CURVE_TYPES.includes(type)) throw new NotRead(`GoTools type ${type}`);
    this.dimension = this.number();
    const radii = this.numbers({ 120: 0, 130: 1, 140: 2 }[type] ?? 0);
    const [origin, direction] = [this.vector(), this.vector()];
    const frame =
      type === 120 ? undefined : frameAt(origin, this.dimension === 2 ? [0, 0, 1] : direction, this.vector());
    if (!frame && !this.number()) throw new NotRead("an endless line");
    const pieces = (
      frame ? ellipsePath(stretched(frame, radii[0], radii.at(-1))) : linePath(origin, direction)
    ).pieces(...this.range());
    return this.number() ? backwards(pieces) : pieces;
  }

  surface(type: number): Carrier {
    if (type === 200) {
      const [dimension, isRational] = this.numbers(2);
      const [u, v] = [this.basis(), this.basis()];
      const polygon = this.points(u.count * v.count, dimension, isRational);
      return splineCarrier(cutSurface([u.degree, v.degree], [u.knots, v.knots], netFrom(polygon, u.count)));
    }
    if (![250, 260, 261, 270, 280, 290, 292].includes(type))
      throw new NotRead(OTHERS[type] ?? `GoTools type ${type}`);
    this.dimension = this.number();
    const carrier = this.elementary(type);
    const isBounded = [270, 290, 292].includes(type) || this.number() !== 0;
    const domains = carrier.domains.map((domain, k) =>
      isBounded || (k === 0 && type !== 250) ? this.range() : domain,
    );
    // The ranges are those before any swap.
    return this.number() ? transposed({ ...carrier, domains }) : { ...carrier, domains };
  }

  private elementary(type: number): Carrier {
    if (type === 261) {
      const path = this.splineCurve();
      this.dimension = 3;
      return extrudedCarrier(path, this.vector());
    }
    if (type === 292) {
      const [centre, radius] = [this.vector(), this.number()];
      const frame = frameAt(centre, this.vector(), this.vector());
      this.numbers(5);
      return transposed(revolvedCarrier(frame, linePath(centre, frame.axes[0], [0, radius])));
    }
    const [first, second] = this.numbers(type === 250 ? 0 : type === 290 ? 2 : 1);
    const frame = frameAt(this.vector(), this.vector(), this.vector());
    if (type === 250) return planeCarrier(frame);
    if (type === 260 || type === 280) return coneCarrier(frame, first, type === 280 ? this.number() : 0);
    if (type === 290) this.number();
    return type === 270 ? torusCarrier(frame, 0, first) : torusCarrier(frame, first, second);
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
    if (dimension === 3) this.shapes.sample(numbers.slice(0, 300));
    return polygonFrom(numbers, dimension, isRational !== 0);
  }

  private vector(): Vec3 {
    const [x, y, z = 0] = this.numbers(clamp(this.dimension, 2, 3));
    return [x, y, z];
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
