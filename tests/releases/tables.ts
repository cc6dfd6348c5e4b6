// Seeded tables, in the layouts that people write: nets, curves, heights and measured points.

import { seededRandom } from "../../src/basis/numbers.ts";
import { fileOf } from "../support/nets.ts";
import { range } from "../support/papers.ts";
import { gridOf } from "../support/shapes.ts";

const rounded = (value) => Math.round(100 * value) / 100;

/** Each gives the point in row r and column c, for rows of `width` points. */
const SHAPES = {
  "whole grid": (random) => (r, c) => [c, r, Math.floor(5 * random())],
  "grid from 1": (random) => (r, c) => [c + 1, r + 1, rounded(random() - 0.5)],
  "skew grid": (random, width) => (r, c) => [c + r * width, r, rounded(random())],
  "bumpy grid": (random) => (r, c) => [2.5 * c + random(), 1.5 * r + random(), 9 * random()].map(rounded),
  tube: (_, width) => (r, c) => [Math.cos((5 * c) / width), Math.sin((5 * c) / width), r].map(rounded),
  tangle: (random) => () => range(3).map(() => Math.floor(10 * random())),
  "flat tangle": (random) => () => [rounded(9 * random()), rounded(9 * random()), 0],
  "plain curve": (random, width) => (r, c) => [r * width + c, rounded(3 * random()), 0],
  "plain helix": (_, width) => (r, c) =>
    [Math.cos((r * width + c) / 3), Math.sin((r * width + c) / 3), (r * width + c) / 5].map(rounded),
};

const NET_LAYOUTS = {
  list: (rows, line) => rows.flat().map(line),
  "blank lines": (rows, line) => rows.map((row) => [row.map(line), ""]),
  "row a line": (rows, line) => rows.map((row) => row.map(line).join(" ")),
  count: (rows, line) => [rows.flat().length, rows.flat().map(line)],
  degrees: (rows, line) => [`${rows[0].length - 1} ${rows.length - 1}`, rows.flat().map(line)],
  numbered: (rows, line) => rows.flat().map((point, k) => line([k + 1, ...point])),
  "numbered rows": (rows, line) => rows.map((row) => [row.map((point, k) => line([k, ...point])), ""]),
  named: (rows, line) => rows.flat().map((point, k) => line([`P${k}`, ...point])),
  header: (rows, line) => [line([..."xyzw"].slice(0, rows[0][0].length)), rows.flat().map(line)],
  "header and blank lines": (rows, line) => [
    line([..."xyzw"].slice(0, rows[0][0].length)),
    rows.map((row) => [row.map(line), ""]),
  ],
  title: (rows, line) => ["My control net", rows.map((row, r) => [`Row ${r + 1}`, row.map(line)])],
  JSON: (rows) => JSON.stringify(rows),
  "flat JSON": (rows) => JSON.stringify(rows.flat()),
};

/** Tables of control points. Their names say how they were made. */
export function* netTables(count) {
  const random = seededRandom(22);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  for (let k = 0; k < count; k++) {
    const [shape, layout] = [SHAPES, NET_LAYOUTS].map((choices) => pick(Object.keys(choices)));
    const width = pick([2, 2, 3, 3, 4, 4, 5, 6]);
    const height = pick([width, width, 2, 3, 4, 5]);
    const extra = pick(["", "", "", "weights", "unit weights", "no z"]);
    const pointAt = SHAPES[shape](random, width);
    const rows = gridOf(height - 1, width - 1, (r, c) => {
      const point = pointAt(r, c);
      if (extra === "no z") return point.slice(0, 2);
      return extra ? [...point, extra === "weights" ? pick([1, 1, 2, 0.5]) : 1] : point;
    });
    const between = pick([" ", " ", ",", "\t", "; "]);
    const text = fileOf(NET_LAYOUTS[layout](rows, (point) => point.join(between)));
    yield {
      name: `${shape}, ${height} × ${width}, ${layout}, ${extra}: ${JSON.stringify(text.slice(0, 300))}`,
      shape,
      layout,
      text,
    };
  }
}

const DATA_LAYOUTS = {
  "bare matrix": ({ heights }) => heights,
  "matrix under an empty corner": ({ xs, ys, heights }) => [
    ["", ...xs],
    ...heights.map((row, j) => [ys[j], ...row]),
  ],
  "matrix from R": ({ xs, heights }) => [
    ["", ...xs.map((_, i) => `V${i + 1}`)],
    ...heights.map((row, j) => [j + 1, ...row]),
  ],
  "matrix with holes": ({ heights }) =>
    heights.map((row, j) => row.map((z, i) => ((i + 2 * j) % 7 === 3 ? "NA" : z))),
  "gridded points": ({ xs, ys, heights }) =>
    heights.flatMap((row, j) => row.map((z, i) => [xs[i], ys[j], z])),
  "scattered points": ({ points }) => points,
  "named points": ({ points }) => [["y", "x", "z"], ...points],
  survey: ({ points }) => [
    ["site", "easting", "northing", "elev"],
    ...points.map((point, k) => [`S${k}`, ...point]),
  ],
  "numbered points": ({ points }) => points.map((point, k) => [k + 1, ...point]),
  "rising curve": ({ points }) => points.map(([, , z], k) => [k / 2, z]),
  outline: ({ points }) => [
    ["x", "y"],
    ...points.map((_, k) => [Math.cos(k / 9), Math.sin(k / 9)].map(rounded)),
  ],
};

/** Tables of measurements. */
export function* dataTables(count) {
  const random = seededRandom(23);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  for (let k = 0; k < count; k++) {
    const [xs, ys] = [0, 1].map(() => range(pick([4, 5, 6, 9, 14, 35])).map((i) => 10 + 2.5 * i));
    const [base, slope, noise] = [pick([0, 100]), pick([0, 0.2, 3]), pick([0, 1])];
    const heightAt = (x, y) =>
      rounded(base + slope * (x + y) + Math.sin(x / 7) * Math.cos(y / 9) + noise * random());
    const heights = ys.map((y) => xs.map((x) => heightAt(x, y)));
    const points = range(pick([12, 25, 50]))
      .map(() => [rounded(50 * random()), rounded(50 * random())])
      .map(([x, y]) => [x, y, heightAt(x, y)]);
    const layout = pick(Object.keys(DATA_LAYOUTS));
    const rows = DATA_LAYOUTS[layout]({ xs, ys, heights, points });
    const between = pick(rows[0][0] === "" ? [",", "\t", ";"] : [" ", ",", "\t", ";"]);
    const text = fileOf(rows.map((row) => row.join(between)));
    const localised = between === ";" ? text.replaceAll(".", ",") : text;
    yield {
      name: `${layout}, ${rows.length} rows: ${JSON.stringify(localised.slice(0, 200))}`,
      layout,
      text: localised,
    };
  }
}
