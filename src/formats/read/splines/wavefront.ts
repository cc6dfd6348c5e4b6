// The free-form part of OBJ. A `surf`, `curv` or `curv2` takes its type and degree from the lines before it, and its
// knots and trims from those after it.

import { checkWhole, LIMITS, refuseValue } from "../../../basis/arguments.ts";
import { evenSteps, type Interval } from "../../../basis/numbers.ts";
import { counted, quote } from "../../../basis/phrases.ts";
import { chunk } from "../../../geometry/collections.ts";
import { cutCurve, cutSurface } from "../../../geometry/operations/b-spline.ts";
import type { Polygon } from "../../../geometry/polygon.ts";
import type { Vec3 } from "../../../geometry/vector.ts";
import { rawLines } from "../../text/lines.ts";
import { parseNumber } from "../../text/number.ts";
import { onLine, refuse } from "../../text/refusal.ts";
import { CLAIM, type Reader, withNotes } from "../reader.ts";
import { openFace } from "./faces.ts";
import { type Path, splinePath, stretchOf } from "./paths.ts";
import { netFrom, NotRead, Shapes } from "./shapes.ts";
import { splineCarrier } from "./spline-carriers.ts";

/** Whether an OBJ has free-form curves or surfaces, and so is more than a mesh. */
export const isFreeForm = (text: string): boolean =>
  /^[ \t]*(cstype[ \t]+[a-z]|(surf|curv)([ \t]+[-\d.e+/]+){4})/m.test(text);

/** This many vertices show how the file rounds. */
const VERTICES_SAMPLED = 1000;

/** A curve or surface, with all that the lines round it say of it. */
interface Element {
  /** Its keyword: `surf`, `curv`, or `curv2` for a trimming curve in a surface's parameters. */
  readonly kind: string;
  readonly line: number;
  /** Its `cstype`, such as "bezier" or "bspline", without "rat". */
  readonly type: string;
  readonly degrees: readonly number[];
  readonly ranges: readonly Interval[];
  readonly polygon: Polygon;
  readonly knots: number[][];
  readonly loops: { isHole: boolean; edges: Polygon[] }[];
}

/** Reads the Bézier and B-spline elements of an OBJ, and skips its polygons. */
export const wavefront: Reader = {
  name: "obj",
  label: "free-form OBJ (.obj)",
  claim: ({ text }) => (isFreeForm(text) ? CLAIM.signature : CLAIM.none),

  read({ text }, options) {
    const { vertices, elements, faces } = parse(text);
    const shapes = new Shapes(options);
    shapes.sample(vertices.slice(0, VERTICES_SAMPLED).flatMap((vertex) => vertex.slice(0, 3)));
    for (const element of elements)
      shapes.attempt(() => onLine(element.line, () => addElement(shapes, element)));
    return withNotes(shapes.findings(), [], faces > 0 ? [`Skipped ${counted(faces, "polygon")}.`] : []);
  },
};

interface Statement {
  readonly line: number;
  readonly keyword: string;
  readonly words: readonly string[];
}

/** The vertices and free-form elements, and the number of polygon faces, which are not read. */
function parse(text: string): { vertices: number[][]; elements: Element[]; faces: number } {
  // Both are kept as x, y, z and perhaps a weight. A `v` of more than four numbers has a colour, not a weight.
  const vertices: number[][] = [];
  const uvVertices: number[][] = [];
  const elements: Element[] = [];
  const uvCurves: Element[] = [];
  let type = "bezier";
  let degrees = [3, 3];
  let faces = 0;
  for (const statement of statementsIn(text)) {
    const { line, keyword, words } = statement;
    const last = elements.at(-1);
    if (keyword === "v") vertices.push(numbersOf(words.slice(0, words.length > 4 ? 3 : 4), line));
    else if (keyword === "vp") uvVertices.push(numbersOf(words, line).toSpliced(2, 0, 0));
    else if (keyword === "cstype") type = words.join(" ");
    else if (keyword === "deg") degrees = numbersOf(words, line);
    else if (keyword === "f") faces++;
    else if (keyword === "parm" && last)
      last.knots[Number(words[0] === "v")] = numbersOf(words.slice(1), line);
    else if (keyword === "trim" || keyword === "hole") {
      const edges = trimEdgesOf(statement, uvCurves);
      last?.loops.push({ isHole: keyword === "hole", edges });
    } else if (/^(surf|curv2?)$/.test(keyword)) {
      const element = elementOf(statement, type, degrees, keyword === "curv2" ? uvVertices : vertices);
      elements.push(element);
      if (keyword === "curv2") uvCurves.push(element);
    }
  }
  return { vertices, elements, faces };
}

const numbersOf = (words: readonly string[], line: number): number[] =>
  words.map((word) => parseNumber(word) ?? refuse(line, `${quote(word)} is not a finite number`));

/** OBJ counts from 1, and a negative index counts back from the latest item. */
function itemAt<T>(list: readonly T[], word: string, noun: string, line: number): T {
  const index = parseInt(word);
  const item = index ? list.at(index > 0 ? index - 1 : index) : undefined;
  return item ?? refuse(line, `there is no ${noun} ${quote(word)}`);
}

/** A `trim` or `hole` lists triples: two parameters, and the index of the curve that runs between them. */
function trimEdgesOf({ line, words }: Statement, uvCurves: readonly Element[]): Polygon[] {
  return chunk(words, 3).flatMap(([from, to, curve = ""]) => {
    const [start, end] = numbersOf([from, to ?? ""], line);
    const element = itemAt(uvCurves, curve, "curve", line);
    const path = onLine(element.line, () => pathOf(element));
    return stretchOf({ ...path, period: undefined }, start, end, true);
  });
}

/** How many numbers give an element's parameter ranges, before the indices of its vertices. */
const RANGE_NUMBERS: Readonly<Record<string, number>> = { surf: 4, curv: 2, curv2: 0 };

function elementOf(
  { line, keyword, words }: Statement,
  type: string,
  degrees: readonly number[],
  vertices: readonly number[][],
): Element {
  // Some files give just the 16 indices of a bicubic patch.
  const isBarePatch =
    keyword === "surf" && words.length === 16 && type.includes("bezier") && degrees.join() === "3,3";
  const lead = isBarePatch ? 0 : RANGE_NUMBERS[keyword];
  const points = words.slice(lead).map((word) => itemAt(vertices, word, "vertex", line));
  const polygon = {
    points: points.map(([x, y, z]): Vec3 => [x, y, z]),
    weights: type.startsWith("rat") ? points.map((point) => point[3] ?? 1) : undefined,
  };
  // A range of zeros stands for the whole range of the knots.
  const ranges = chunk([...numbersOf(words.slice(0, lead), line), 0, 0, 0, 0], 2).map(
    ([from, to]): Interval => [from, to],
  );
  return {
    kind: keyword,
    line,
    type: type.replace("rat ", ""),
    degrees,
    ranges,
    polygon,
    knots: [],
    loops: [],
  };
}

/** A backslash at the end of a line continues the statement on the next. */
function* statementsIn(text: string): Generator<Statement> {
  let begun: { line: number; parts: string[] } | undefined;
  for (const { number, text: content } of rawLines(text.replace(/\/\//g, "/"))) {
    begun ??= { line: number, parts: [] };
    begun.parts.push(content.replace(/\\$/, ""));
    if (content.endsWith("\\")) continue;
    const [keyword, ...words] = begun.parts.join(" ").trim().split(/\s+/);
    yield { line: begun.line, keyword, words };
    begun = undefined;
  }
}

/** The full knot vector in direction k. For Bézier, the file lists only where the segments meet, if anything. */
function knotsOf({ type, degrees, knots, polygon, kind }: Element, k: number): number[] {
  checkWhole("the degree", degrees[k], 1, LIMITS.degree);
  if (type !== "bezier" && type !== "bspline") throw new NotRead(`the curve type ${quote(type)}`);
  if (type === "bspline") return knots[k] ?? refuseValue("its parm line", "given", undefined);
  const segments = kind === "surf" ? 1 : Math.max(Math.round((polygon.points.length - 1) / degrees[k]), 1);
  const breaks = knots[k] ?? evenSteps(segments);
  return breaks.flatMap((knot, j) => {
    const isEnd = j % (breaks.length - 1) === 0;
    return new Array<number>(isEnd ? degrees[k] + 1 : degrees[k]).fill(knot);
  });
}

const pathOf = (element: Element): Path =>
  splinePath(cutCurve(element.degrees[0], knotsOf(element, 0), element.polygon), element.ranges[0]);

function addElement(shapes: Shapes, element: Element): void {
  const { kind, degrees, polygon, ranges, loops } = element;
  if (kind === "curv") shapes.addPath(pathOf(element));
  if (kind !== "surf") return;
  const knots = [0, 1].map((k) => knotsOf(element, k));
  const carrier = splineCarrier(
    cutSurface(degrees, knots, netFrom(polygon, knots[0].length - degrees[0] - 1)),
    [...ranges],
  );
  shapes.addFace(
    openFace({
      carrier,
      uvEdges: loops.flatMap(({ edges }) => edges),
      hasOnlyHoles: loops.every(({ isHole }) => isHole),
    }),
  );
}
