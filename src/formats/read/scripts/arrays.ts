// Decides which of a script's arrays are the points, from their names and shapes.

import { transpose } from "../../../basis/matrix.ts";
import { chunk, firstOf } from "../../../geometry/collections.ts";
import { LineError } from "../../text/refusal.ts";
import type { Rows } from "../nets/patches.ts";
import { constantIn, lineCounter, type Literal, literalsIn, type Nested, withoutNoise } from "./literals.ts";

type Matrix2 = readonly (readonly number[])[];

export type Arrays = {
  readonly line: number;
  readonly assumptions: string[];
  readonly warnings: string[];
} & (
  | { readonly kind: "nets"; readonly nets: readonly Rows[] }
  /** Lists of points, which may be the rows of a net, whole nets or curves. */
  | { readonly kind: "lists" | "curves"; readonly lists: Rows }
  /** Plain rows of numbers, in one or more blocks. */
  | { readonly kind: "table"; readonly blocks: readonly Matrix2[] }
  | {
      readonly kind: "heights";
      readonly heights: Matrix2;
      readonly x?: readonly number[];
      readonly y?: readonly number[];
    }
  | { readonly kind: "fault"; readonly fault: LineError }
);

interface Known extends Literal {
  readonly value: readonly Nested[];
  readonly depth: number;
  readonly count: number;
}

export function arraysIn(text: string): Arrays | undefined {
  if (!/[[{]/.test(text)) return undefined;
  const code = withoutNoise(text);
  const literals = literalsIn(code);
  const known = [...literals, ...rangesIn(code)]
    .sort((a, b) => a.line - b.line)
    .flatMap(({ value, ...rest }): Known[] => {
      const depth = value && depthOf(value);
      return value && depth ? [{ ...rest, value, depth, count: (value as number[]).flat(depth).length }] : [];
    });
  const chosen = byCoordinate(known, code) ?? indexedNets(known) ?? inOrder(known) ?? largest(known);
  const broken = literals.find(
    ({ fault, name }) => fault && (!chosen || (axisNames(name).length > 0 && chosen.arrays.kind !== "nets")),
  );
  if (broken?.fault)
    return { kind: "fault", fault: broken.fault, line: broken.line, assumptions: [], warnings: [] };
  const computed = computedCoordinate(known, code);
  if (computed && chosen?.arrays.kind !== "nets")
    return { kind: "fault", fault: computed, line: computed.line, assumptions: [], warnings: [] };
  if (!chosen) return undefined;
  const { used, arrays } = chosen;
  const names = [...new Set(used.map(({ name }) => name))].filter(Boolean);
  const skipped = [
    ...known.filter((each) => each.depth > 1 && !used.includes(each)),
    ...literals.filter(({ fault }) => fault),
  ].map(({ name }) => name);
  if (names.length > 1) arrays.assumptions.push(`The points are in ${listed(names)}.`);
  if (skipped.length > 0)
    arrays.warnings.push(`Skipped the array${skipped.length > 1 ? "s" : ""} ${listed(skipped)}.`);
  arrays.warnings.push(...laterChanges(code, used));
  return arrays;
}

const listed = (names: readonly string[]): string =>
  names.slice(0, 6).join(", ") + (names.length > 6 ? " and more" : "");

/** How deep the numbers lie; 0 unless they all lie equally deep. */
function depthOf(value: Nested): number {
  if (typeof value === "number") return 0;
  const isFlat = value.every((item) => typeof item === "number");
  if (isFlat) return value.length > 0 ? 1 : 0;
  const depth = depthOf(value[0]);
  return depth > 0 && value.every((item) => depthOf(item) === depth) ? depth + 1 : 0;
}

type Choice = { used: readonly Known[]; arrays: Arrays } | undefined;
const notes = ({ line }: Literal) => ({ line, assumptions: [], warnings: [] });
const shapeOf = ({ value, depth }: Known): string =>
  depth === 1
    ? `${value.length}`
    : `${value.length} × ${[...new Set((value as Matrix2).map((row) => row.length))].join(" or ")}`;

/** For each x in a name, the names with y, z and w in its place. */
function axisNames(name: string): string[][] {
  return [...name.matchAll(/[xyz]/gi)].map(({ index }) =>
    [..."xyzw"].map((axis) => (name.slice(0, index) + axis + name.slice(index + 1)).toLowerCase()),
  );
}

/** Beside a written x and y, a z that is worked out must not pass for none. */
function computedCoordinate(known: readonly Known[], code: string): LineError | undefined {
  const names = new Set(known.map(({ name }) => name.toLowerCase()));
  for (const [x, y, z] of known.slice(0, 50).flatMap(({ name }) => axisNames(name))) {
    const found =
      names.has(x) &&
      names.has(y) &&
      !names.has(z) &&
      new RegExp(`(?<![\\w.])(${z.replaceAll(".", "\\.")}) *=(?!=)`, "i").exec(code);
    if (found)
      return new LineError(
        lineCounter(code)(found.index),
        `the script computes ${found[1]}, and code is never run; print it, and paste the numbers in`,
      );
  }
  return undefined;
}

/** Arrays whose names differ only in an x, y and z: matrices make a net, and vectors a curve. */
function byCoordinate(known: readonly Known[], code: string): Choice {
  const flat = known.filter(({ depth }) => depth <= 2).slice(0, 2000);
  const taken = new Set<Known>();
  const sets = flat.flatMap((first) => {
    const named = (name: string): Known | undefined =>
      flat.find((each) => each.name.toLowerCase() === name && each.depth === first.depth && !taken.has(each));
    const set = axisNames(first.name)
      .map((names) => names.map(named))
      .find(([x, y]) => x === first && y);
    if (!set) return [];
    const own = set.slice(0, set[2] ? 4 : 2).filter((each) => each !== undefined);
    own.forEach((each) => taken.add(each));
    return [own];
  });
  const matrices = sets.filter((set) => set[0].depth === 2 && set.length > 2);
  const heights = flat.find(
    ({ name, depth }) =>
      depth === 2 && /^z$|^z[_\dA-Z]|_z$|[a-z]Z$|^[A-Z]z$|^heights?$/.test(name.replace(/^Z/, "z")),
  );
  if (matrices.length === 0 && heights) return heightsOver(heights, sets, code);
  const chosen =
    matrices.length > 0
      ? matrices
      : sets.filter(
          ([x]) =>
            x.depth === 1 && x.line > 0 && !known.some(({ depth, count }) => depth > 1 && count > x.count),
        );
  return chosen.length > 0 ? zipped(chosen) : undefined;
}

function zipped(sets: readonly Known[][]): Choice {
  const used = sets.flat();
  for (const [first, ...rest] of sets) {
    const odd = [first, ...rest].find(
      (each) => shapeOf(each) !== shapeOf(first) || shapeOf(each).includes("or"),
    );
    const cause =
      odd === first
        ? `the rows of ${first.name} differ in length`
        : odd && `${odd.name} is ${shapeOf(odd)}, but ${first.name} is ${shapeOf(first)}`;
    if (odd && cause)
      return { used, arrays: { ...notes(odd), kind: "fault", fault: new LineError(odd.line, cause) } };
  }
  const nets = sets.map((set) => {
    const matrices = set.map(({ value, depth }) => (depth === 1 ? [value] : value) as Matrix2);
    return matrices[0].map((row, i) => row.map((_, j) => matrices.map((matrix) => matrix[i][j])));
  });
  const isCurve = (net: Rows): boolean => net.length === 1 || net[0].length === 1;
  return {
    used,
    arrays: nets.every(isCurve)
      ? { ...notes(used[0]), kind: "curves", lists: nets.map((net) => net.flat()) }
      : { ...notes(used[0]), kind: "nets", nets },
  };
}

/** Z alone, or over the x and y that `meshgrid` spreads. */
function heightsOver(z: Known, sets: readonly Known[][], code: string): Choice {
  const isTurned = /ndgrid|indexing ?= ?'?ij/.test(code);
  const heights = isTurned ? transpose(z.value as Matrix2) : (z.value as Matrix2);
  const [x, y] =
    sets.find(([a, b]) => a.depth === 1 && a.count === heights[0].length && b.count === heights.length) ?? [];
  const isComputed = !x && /(?<![\w.])\w{0,9}x\w{0,9}\]?(, ?\w+\]?)? *=/i.test(code);
  const warnings = isComputed
    ? ["The script computes x and y, and code is never run, so they count 0, 1, 2, …"]
    : [];
  return {
    used: x ? [x, y, z] : [z],
    arrays: {
      ...notes(z),
      warnings,
      kind: "heights",
      heights,
      x: x?.value as number[] | undefined,
      y: y?.value as number[] | undefined,
    },
  };
}

const RANGE = String.raw`(?:[\w.]{0,9}linspace\([^()\n]{1,60}\)|[-\d.]{1,20}(?: ?: ?[-\d.]{1,20}){1,2})`;

/** The vectors that `0:3` and `linspace` make, by the names that they or their `meshgrid` are given. */
function rangesIn(code: string): Literal[] {
  const lineOf = lineCounter(code);
  const pattern = String.raw`(?<![\w.])(\w{1,30})(?:, ?(\w{1,30})\]?)? ?= ?(?:[\w.]{0,9}(?:mesh|nd)grid\()?(${RANGE})(?:, ?(${RANGE}))?(?=\)?[;\n])`;
  return firstOf(code.matchAll(new RegExp(pattern, "g")), 100).flatMap(
    ({ index, 1: x, 2: y, 3: first, 4: second = first }) =>
      [{ name: x, text: first }, ...(y ? [{ name: y, text: second }] : [])].map(({ name, text }) => ({
        name,
        line: lineOf(index),
        value: rangeOf(text),
      })),
  );
}

function rangeOf(text: string): number[] | undefined {
  const [from = NaN, second = NaN, third] = text
    .replace(/.*linspace\(|\)$/g, "")
    .split(/[:,]/)
    .map((part) => constantIn(part.trim()) ?? NaN);
  const isSpaced = text.includes("linspace");
  const step = isSpaced ? (second - from) / ((third ?? NaN) - 1) : third === undefined ? 1 : second;
  const count = Math.floor(((isSpaced ? second : (third ?? second)) - from) / step + 1e-9) + 1;
  return count > 1 && count <= 5000 ? Array.from({ length: count }, (_, k) => from + k * step) : undefined;
}

/** A table of 16 indices a patch beside a table of vertices, as the teapot is often written. */
function indexedNets(known: readonly Known[]): Choice {
  const withRows = (width: number): Known[] =>
    known.filter(
      ({ value, depth }) => depth > 1 && value.every((row) => (row as number[]).flat().length === width),
    );
  const [vertices] = withRows(3);
  const patches = withRows(16).find(({ value }) =>
    (value as number[])
      .flat(2)
      .every((index) => Number.isInteger(index) && index >= 0 && index <= (vertices?.value.length ?? -1)),
  );
  if (!patches) return undefined;
  const indices = (patches.value as number[]).flat(2);
  const base = indices.includes(0) || !indices.includes(vertices.value.length) ? 0 : 1;
  const nets = chunk(
    chunk(
      indices.map((index) => (vertices.value[index - base] ?? []) as number[]),
      4,
    ),
    4,
  );
  return {
    used: [patches, vertices],
    arrays: { ...notes(patches), kind: "nets", nets, assumptions: [`Vertex indices start at ${base}.`] },
  };
}

/** Just three matrices of one shape, under names that say nothing, unless they look like lists of points. */
function inOrder(known: readonly Known[]): Choice {
  const matrices = known.filter(({ depth }) => depth === 2);
  if (matrices.length !== 3 || matrices.some((each) => shapeOf(each) !== shapeOf(matrices[0])))
    return undefined;
  const [rows, columns] = [matrices[0].value.length, (matrices[0].value[0] as number[]).length];
  return rows === columns || (columns > 3 && rows > 3) ? zipped([matrices]) : undefined;
}

/** The array with the most numbers, and any others of its kind. */
function largest(known: readonly Known[]): Choice {
  const candidates = known.filter(({ depth, count }) => depth <= 4 && (depth > 1 || count >= 12));
  if (candidates.length === 0) return undefined;
  const main = candidates.reduce((most, each) => (each.count > most.count ? each : most));
  const widthOf = ({ value, depth }: Known): number =>
    ((value as number[][]).flat(Math.max(depth - 2, 0))[0] as unknown as number[]).length;
  const stem = ({ name }: Known): string => name.replace(/_?(\d+|(?<=.)[A-Z])$/, "");
  const used = candidates.filter(
    (each) =>
      each.depth === main.depth &&
      widthOf(each) === widthOf(main) &&
      (stem(each) === stem(main) || (each.count === main.count && each.name.length === 1)),
  );
  const values = used.map(({ value }) => value);
  if (main.depth === 4)
    return { used, arrays: { ...notes(main), kind: "nets", nets: values.flat() as unknown as Rows[] } };
  if (main.depth === 3 && used.length > 1)
    return { used, arrays: { ...notes(main), kind: "nets", nets: values as Rows[] } };
  if (main.depth === 3) {
    const pages = main.value as Rows;
    // Three matrices in one array, since no point has five numbers.
    if (pages.length === 3 && widthOf(main) > 4)
      return zipped([pages.map((value) => ({ ...main, value, depth: 2 }))]);
    return { used, arrays: { ...notes(main), kind: "lists", lists: pages } };
  }
  // A script that only has a list on each line is read line by line.
  if (main.depth === 1 && candidates.length > 1) return undefined;
  return {
    used,
    arrays: { ...notes(main), kind: "table", blocks: (main.depth === 1 ? [values] : values) as Matrix2[] },
  };
}

/** Lines that go on to change an array that was read. */
function laterChanges(code: string, used: readonly Known[]): string[] {
  const lineOf = lineCounter(code);
  const names = new Set(used.map(({ name }) => name));
  const own = new Set(used.map(({ line }) => line));
  for (const { index, 1: name } of code.matchAll(
    /(?<![\w.])([A-Za-z_][\w.]{0,60}) ?(?:\([^()\n]{1,40}\)|(?:\[[^[\]\n]{1,40}\]){1,3})? ?[-+*/]?=(?!=)/g,
  )) {
    const isRead = names.has(name) && used.some((each) => each.name === name && each.line < lineOf(index));
    if (isRead && !own.has(lineOf(index)))
      return [`Line ${lineOf(index)} changes ${name}. Code is never run, so that change is missing.`];
  }
  return [];
}
