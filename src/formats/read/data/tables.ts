// What a table of data is: a matrix of heights, scattered points, a grid of points, or the points of a curve.

import { LupasError } from "../../../basis/errors.ts";
import { counted, quote } from "../../../basis/phrases.ts";
import { chunk } from "../../../geometry/collections.ts";
import {
  add,
  distance,
  dot,
  footOn,
  normalize,
  scale,
  subtract,
  type Vec3,
} from "../../../geometry/vector.ts";
import { refuse } from "../../text/refusal.ts";
import { isMonotone } from "../tables/net-or-curve.ts";
import { ColumnsError, type DataFindings, type DataOptions, describeHeights, stepsFrom } from "./data.ts";
import type { DataSheet } from "./sheet.ts";

const AXIS_NAMES = [
  /^(.*[ _.])?x\b|^(lon|long|longitude|east|easting)\b/i,
  /^(.*[ _.])?y\b|^(lat|latitude|north|northing)\b/i,
  /^(.*[ _.])?z\b|^(elev|elevation|height|alt|altitude|depth|value|h)\b/i,
];

export function fromSheet(sheet: DataSheet, options: DataOptions): DataFindings {
  const names = Array.from({ length: sheet.width }, (_, k) => sheet.names?.[k] || `${k + 1}`);
  const taken = options.as === "heights" ? undefined : takenColumns(sheet, names, options);
  const findings = taken ? fromPoints(sheet, taken, names, options) : fromMatrix(sheet, options);
  const which =
    taken && sheet.width > taken.length && !options.columns
      ? [`Took the columns ${taken.map((k) => names[k]).join(", ")}.`]
      : [];
  return {
    ...findings,
    table: { names, taken },
    assumptions: [...which, ...(findings.assumptions ?? []), ...sheet.assumptions],
    warnings: [...(findings.warnings ?? []), ...sheet.warnings],
  };
}

/** Undefined for a matrix. */
function takenColumns(
  { names: header, width, lines, values, faults }: DataSheet,
  names: readonly string[],
  { as, columns }: DataOptions,
): number[] | undefined {
  const offer = `its columns are ${names
    .slice(0, 16)
    .map((name) => name.slice(0, 14))
    .join(", ")}${width > 16 ? ", …" : ""}`;
  if (columns) {
    return columns.map((wanted) => {
      const named = names.findIndex((name) => name.toLowerCase() === String(wanted).trim().toLowerCase());
      const k = named >= 0 ? named : Number(wanted) - 1;
      if (names[k] === undefined)
        throw new ColumnsError(`there is no column ${quote(String(wanted))}; ${offer}`, names);
      return k;
    });
  }
  const [x, y, z] = AXIS_NAMES.map((pattern, c) => {
    const exact = header?.findIndex((name) => name.toLowerCase() === "xyz"[c]) ?? -1;
    return exact >= 0 ? exact : (header?.findIndex((name) => pattern.test(name)) ?? -1);
  });
  // Names and running numbers are no coordinates.
  const isLabels = (k: number): boolean =>
    lines.every((_, row) => Number.isNaN(values[row * width + k])) && faults.has(k);
  const counts =
    width > 3 &&
    lines.length > 2 * width &&
    lines.every((_, row) => values[row * width] === values[0] + row) &&
    values[0] <= 1;
  const usable = [...names.keys()].filter((k) => !isLabels(k) && !(k === 0 && counts));
  if (x >= 0 && y >= 0 && x !== y) {
    const others = usable.filter((k) => k !== x && k !== y && !/^(i|k|n|id|index|t|\d+)$/i.test(names[k]));
    if (z >= 0 || others.length === 1) return [x, y, z >= 0 ? z : others[0]];
    if (others.length === 0 || as === "curve") return [x, y];
  } else if (usable.length <= 3) return usable;
  // Many more rows than columns are points with extra columns, and not a strip of heights.
  else if (
    !as &&
    (width > 12 ||
      lines.length <= 4 * width ||
      header?.every((name) => /^[A-Za-z]?\d*$/.test(name) && /\d|^$/.test(name)))
  )
    return undefined;
  throw new ColumnsError(
    `say which columns are x, y and z, or that it is a matrix of heights; ${offer}`,
    names,
  );
}

function fromPoints(
  sheet: DataSheet,
  taken: readonly number[],
  names: readonly string[],
  { as }: DataOptions,
): DataFindings {
  const { values, width, lines, faults, breaks } = sheet;
  const nameOf = (k: number): string => (sheet.names ? names[k] : `column ${k + 1}`);
  if (taken.length < 2) refuse(lines[0], "a point needs at least x and y");
  for (const k of taken) {
    const fault = faults.get(k);
    if (fault) refuse(fault.line, `${nameOf(k)} is ${quote(fault.text)}, not a finite number`);
  }
  const all = lines.map((line, row): Vec3 => {
    const [x, y, z = 0] = taken.map((k) => values[row * width + k]);
    // A height may be missing at a known place, but a point without a place is a slip.
    if (Number.isNaN(x + y) || (Number.isNaN(z) && as === "curve"))
      refuse(line, `${nameOf(taken[[x, y, z].findIndex(Number.isNaN)])} is empty`);
    return [x, y, z];
  });
  if (taken.length === 2) {
    if (as === "surface") throw new LupasError("two columns make a curve; a surface needs x, y and z");
    return planeCurve(all);
  }
  const points = all.filter(([, , z]) => !Number.isNaN(z));
  const gap = lines[all.findIndex(([, , z]) => Number.isNaN(z))];
  const warnings = gap
    ? [
        `Left out ${counted(all.length - points.length, "point")} whose ${nameOf(taken[2])} is empty, the first on line ${gap}.`,
      ]
    : [];
  const grid = as === "curve" || gap ? undefined : gridIn(points, breaks);
  if (grid) return { surface: { grid }, summary: `a grid of ${grid.length} × ${grid[0].length} points` };
  if (as === "curve" || (!as && isPath(points)))
    return { curve: points, summary: `${counted(points.length, "point")} along a curve`, warnings };
  return { surface: { points }, summary: counted(points.length, "scattered point"), warnings };
}

/** Lednicer's airfoils start with two counts, and list each side from the nose. They are put in Selig's order, from tail to tail. */
function planeCurve(points: readonly Vec3[]): DataFindings {
  const [[upper, lower], ...rest] = points;
  const isLednicer = upper > 1 && lower > 1 && Number.isInteger(upper) && upper + lower === rest.length;
  const curve = isLednicer ? [...rest.slice(0, upper).reverse(), ...rest.slice(upper)] : points;
  return {
    curve,
    summary: `${counted(curve.length, "point")} along a curve`,
    assumptions: isLednicer ? ["It is an airfoil in Lednicer's layout."] : [],
  };
}

/** Rows of points that follow one another, unless they are plain heights over a grid in x and y. */
function gridIn(points: readonly Vec3[], breaks: readonly number[]): Vec3[][] | undefined {
  const count = points.length;
  const [xs, ys] = [0, 1].map((c) => new Set(points.map((point) => point[c])).size);
  if (xs * ys <= 4 * count && new Set(points.map(([x, y]) => `${x} ${y}`)).size === count) return undefined;
  const listed = points.slice(0, 1 << 16);
  const stepAt = (stride: number): number =>
    listed.reduce((sum, point, k) => sum + (k < stride ? 0 : distance(point, listed[k - stride])), 0) /
    (listed.length - stride);
  const bendAt = (stride: number): number =>
    listed.reduce(
      (sum, point, k) =>
        sum +
        (k < 2 * stride ? 0 : distance(add(point, listed[k - 2 * stride]), scale(listed[k - stride], 2))),
      0,
    ) /
    (listed.length - 2 * stride);
  const divisors = Array.from({ length: Math.min(count / 3, 4000) }, (_, k) => k + 1).filter(
    (width) => width > 2 && count % width === 0,
  );
  const [width] =
    breaks.length > 1 && breaks.every((row, k) => row === (k + 1) * breaks[0]) && divisors.includes(breaks[0])
      ? breaks
      : divisors.sort((a, b) => stepAt(a) - stepAt(b));
  // Among scattered points a bend is longer than a step.
  if (!width || bendAt(width) >= stepAt(width)) return undefined;
  const rows = chunk(listed, width)
    .filter((row) => row.length === width)
    .slice(0, 8);
  // A helix also comes round row after row, but with no jump between them.
  const jumps = rows
    .slice(1)
    .every(
      (row, k) =>
        distance(subtract(row[0], rows[k][width - 1]), subtract(rows[k][width - 1], rows[k][width - 2])) >
        1.5 * distance(subtract(row[2], row[1]), subtract(row[1], row[0])),
    );
  return jumps || breaks.length > 1 ? chunk(points, width) : undefined;
}

/** Whether each point goes on from the last, and all of them cover no area. Points on a line from above are left to be refused. */
function isPath(points: readonly Vec3[]): boolean {
  const legs = points.slice(1).map((point, k) => subtract(point, points[k]));
  const smooth = legs.filter((leg, k) => k > 0 && dot(normalize(leg), normalize(legs[k - 1])) > 0.7).length;
  const flat = points.map(([x, y]): Vec3 => [x, y, 0]);
  const isLine = flat.every(
    (point) =>
      distance(point, footOn(flat[0], flat[flat.length - 1], point)) <=
      1e-3 * distance(flat[0], flat[flat.length - 1]),
  );
  return points.length >= 8 && smooth >= legs.length - 1 - Math.floor(legs.length / 200) && !isLine;
}

function fromMatrix(
  { values, width, lines, names, faults }: DataSheet,
  { spacing }: DataOptions,
): DataFindings {
  const rows = chunk(values, width);
  const firstColumn = rows.map(([value]) => value);
  const isAxis = (axis: readonly number[]): boolean => axis.length > 1 && isMonotone(axis);
  // Under an empty corner, a spreadsheet has x along the top and y down the side. Programs number the columns from 0.
  const hasAxes = Number.isNaN(rows[0][0]) && isAxis(rows[0].slice(1)) && isAxis(firstColumn.slice(1));
  const hasNumbers =
    !names &&
    width > 4 &&
    rows[0].every((value, k) => value === k) &&
    !rows[1]?.every((value, k) => Math.abs(value - k) < 0.1 * width);
  const [top, left] = [
    Number(hasAxes || hasNumbers),
    Number(hasAxes || names?.[0] === "" || (firstColumn.every(Number.isNaN) && faults.has(0))),
  ];
  const [fault] = [...faults]
    .filter(([k, { line }]) => k >= left && line >= lines[top])
    .sort(([, a], [, b]) => a.line - b.line);
  if (fault) refuse(fault[1].line, `column ${fault[0] + 1} is ${quote(fault[1].text)}, not a finite number`);
  const heights = rows.slice(top).map((row) => row.slice(left));
  if (heights.length === 0) refuse(lines[0], "no heights follow this line");
  const [dx, dy] = spacing ?? [1, 1];
  const [x, y] =
    hasAxes && !spacing
      ? [rows[0].slice(1), firstColumn.slice(1)]
      : [stepsFrom(0, dx, width - left), stepsFrom(0, dy, heights.length)];
  return {
    surface: { heights, x, y },
    summary: describeHeights(heights),
    assumptions: [
      hasAxes
        ? "The first row is x, and the first column y."
        : `x runs along each row, and y from row to row.${hasNumbers ? " The first row numbers the columns." : ""}`,
    ],
    lacksSpacing: !hasAxes,
  };
}
