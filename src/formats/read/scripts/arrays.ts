// Finds the points in a script, such as MATLAB, Python, C or JavaScript, or in JSON. The code is never run.
//
// literals.ts finds the arrays that are written out, and ranges.ts those that `0:3` or `linspace` make. This file
// decides from their names and shapes which are the points. It takes the first of these that it finds:
//
//   1. An array for each coordinate, such as X, Y and Z, or a matrix Z of heights (`byCoordinate`).
//   2. A table of vertices with a table of indices (`indexedNets`).
//   3. Exactly three matrices of one shape (`threeMatrices`).
//   4. The array with the most numbers (`largest`).
//
// ../tables/control-points/arrays.ts makes a model of the result.

import { type Matrix, transpose } from "../../../basis/matrix.ts";
import { chunk } from "../../../geometry/collections.ts";
import { LineError } from "../../text/refusal.ts";
import type { Rows } from "../nets/patches.ts";
import { lineCounter, type Literal, literalsIn, type Nested, withoutCommentsAndStrings } from "./literals.ts";
import { rangesIn } from "./ranges.ts";

/** The points of a script, by what their brackets say that they are, or the fault that kept them from being read. */
export type Arrays = {
  readonly line: number;
  readonly assumptions: string[];
  readonly warnings: string[];
} & (
  | { readonly kind: "nets"; readonly nets: readonly Rows[] }
  /** Lists of points, which may be the rows of a net, whole nets or curves. */
  | { readonly kind: "lists" | "curves"; readonly lists: Rows }
  /** Plain rows of numbers, in one or more blocks. */
  | { readonly kind: "table"; readonly blocks: readonly Matrix[] }
  | {
      readonly kind: "heights";
      readonly heights: Matrix;
      readonly x?: readonly number[];
      readonly y?: readonly number[];
    }
  | { readonly kind: "fault"; readonly fault: LineError }
);

/**
 * An array whose numbers all lie equally deep. A vector has depth 1 and a matrix 2, and `count` is of all its
 * numbers.
 */
interface NumberArray extends Literal {
  readonly value: readonly Nested[];
  readonly depth: number;
  readonly count: number;
}

/** The points in a script, or undefined if it has no array that could be points. */
export function arraysIn(text: string): Arrays | undefined {
  if (!/[[{]/.test(text)) return undefined;
  const code = withoutCommentsAndStrings(text);
  const literals = literalsIn(code);
  const known = [...literals, ...rangesIn(code)]
    .sort((a, b) => a.line - b.line)
    .flatMap(({ value, ...rest }): NumberArray[] => {
      const depth = value && depthOf(value);
      return value && depth ? [{ ...rest, value, depth, count: (value as number[]).flat(depth).length }] : [];
    });
  const chosen = byCoordinate(known, code) ?? indexedNets(known) ?? threeMatrices(known) ?? largest(known);
  // An array that could not be read matters if there is no other, or if it may be a coordinate that the points lack.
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

/** The arrays that one way of choosing used and what it made of them, or undefined if it does not apply. */
type Choice = { used: readonly NumberArray[]; arrays: Arrays } | undefined;
const notes = ({ line }: Literal) => ({ line, assumptions: [], warnings: [] });
const shapeOf = ({ value, depth }: NumberArray): string =>
  depth === 1
    ? `${value.length}`
    : `${value.length} × ${[...new Set((value as Matrix).map((row) => row.length))].join(" or ")}`;

/** For each x, y or z in a name, the four names with x, y, z and w in its place: "Px" gives px, py, pz and pw. */
function axisNames(name: string): string[][] {
  return [...name.matchAll(/[xyz]/gi)].map(({ index }) =>
    [..."xyzw"].map((axis) => (name.slice(0, index) + axis + name.slice(index + 1)).toLowerCase()),
  );
}

/** The fault of a script that writes out x and y but computes z, whose points would else pass for flat. */
function computedCoordinate(known: readonly NumberArray[], code: string): LineError | undefined {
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

/** Names for a matrix of heights, such as z, z1, net_z, ctrlZ, Pz and heights. */
const HEIGHTS_NAME = /^z$|^z[_\dA-Z]|_z$|[a-z]Z$|^[A-Z]z$|^heights?$/;
/** Each array is compared with every other, so only this many are. */
const MOST_COMPARED = 2000;

/** Arrays whose names differ only in an x, y and z: matrices make a net, and vectors a curve. */
function byCoordinate(known: readonly NumberArray[], code: string): Choice {
  const flat = known.filter(({ depth }) => depth <= 2).slice(0, MOST_COMPARED);
  const taken = new Set<NumberArray>();
  const sets = flat.flatMap((first) => {
    const named = (name: string): NumberArray | undefined =>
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
  const heights = flat.find(({ name, depth }) => depth === 2 && HEIGHTS_NAME.test(name.replace(/^Z/, "z")));
  if (matrices.length === 0 && heights) return heightsOver(heights, sets, code);
  if (matrices.length > 0) return zipped(matrices);
  // Beside a larger array, vectors x and y are unlikely to be the points.
  const vectors = sets.filter(
    ([x]) => x.depth === 1 && !known.some(({ depth, count }) => depth > 1 && count > x.count),
  );
  return vectors.length > 0 ? zipped(vectors) : undefined;
}

/** Joins each set of arrays for x, y, z and w into one net or curve. Arrays that differ in shape are a fault. */
function zipped(sets: readonly NumberArray[][]): Choice {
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
    const matrices = set.map(({ value, depth }) => (depth === 1 ? [value] : value) as Matrix);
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
function heightsOver(z: NumberArray, sets: readonly NumberArray[][], code: string): Choice {
  const isTurned = /ndgrid|indexing ?= ?'?ij/.test(code);
  const heights = isTurned ? transpose(z.value as Matrix) : (z.value as Matrix);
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

/** A table of 16 indices a patch beside a table of vertices, as the teapot is often written. */
function indexedNets(known: readonly NumberArray[]): Choice {
  const withRows = (width: number): NumberArray[] =>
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
  const points = indices.map((index) => (vertices.value[index - base] ?? []) as number[]);
  const nets = chunk(chunk(points, 4), 4);
  return {
    used: [patches, vertices],
    arrays: { ...notes(patches), kind: "nets", nets, assumptions: [`Vertex indices start at ${base}.`] },
  };
}

/** Just three matrices of one shape, under names that say nothing, unless they look like lists of points. */
function threeMatrices(known: readonly NumberArray[]): Choice {
  const matrices = known.filter(({ depth }) => depth === 2);
  if (matrices.length !== 3 || matrices.some((each) => shapeOf(each) !== shapeOf(matrices[0])))
    return undefined;
  const [rows, columns] = [matrices[0].value.length, (matrices[0].value[0] as number[]).length];
  return rows === columns || (columns > 3 && rows > 3) ? zipped([matrices]) : undefined;
}

/** A shorter vector than the four points of a cubic in space is not taken for points. */
const FEWEST_IN_VECTOR = 12;

/** The array with the most numbers, and any others of its kind. */
function largest(known: readonly NumberArray[]): Choice {
  const candidates = known.filter(
    ({ depth, count }) => depth <= 4 && (depth > 1 || count >= FEWEST_IN_VECTOR),
  );
  if (candidates.length === 0) return undefined;
  const main = candidates.reduce((most, each) => (each.count > most.count ? each : most));
  const widthOf = ({ value, depth }: NumberArray): number =>
    ((value as number[][]).flat(Math.max(depth - 2, 0))[0] as unknown as number[]).length;
  // Names such as patch1 and patch2, or netA and netB, have the same stem.
  const stem = ({ name }: NumberArray): string => name.replace(/_?(\d+|(?<=.)[A-Z])$/, "");
  const used = candidates.filter(
    (each) =>
      each.depth === main.depth &&
      widthOf(each) === widthOf(main) &&
      (stem(each) === stem(main) || (each.count === main.count && each.name.length === 1)),
  );
  const values = used.map(({ value }) => value);
  // From the inside out, the levels are points, rows, nets and a list of nets.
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
    arrays: { ...notes(main), kind: "table", blocks: (main.depth === 1 ? [values] : values) as Matrix[] },
  };
}

/** Warns of the first line that goes on to change an array that was read. */
function laterChanges(code: string, used: readonly NumberArray[]): string[] {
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
