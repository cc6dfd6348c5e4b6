import { range } from "./papers.ts";

/**
 * A net as a file lists it: rows of points, all different. Its numbers are exact in binary and in decimal,
 * and some are whole, as they could be taken for sizes.
 */
export const netRows = (rows = 4, columns = 4, shift = 0) =>
  range(rows).map((r) =>
    range(columns).map((c) => [c + 1 + shift, 1.5 * r + 2, ((r * r + 3 * c + r * c) % 5) / 8 - 0.25]),
  );

/** `points` of the patch whose u runs along the rows. */
export const uFastest = (rows) => rows[0].map((_, i) => rows.map((row) => row[i]));

export const netsOf = (count) => range(count).map((k) => netRows(4, 4, 5 * k));
export const weightAt = (r, c) => [1, 0.5, 2][(r + 2 * c) % 3];
export const premultiplied = (rows) =>
  rows.map((row, r) => row.map((point, c) => [...point, 1].map((value) => value * weightAt(r, c))));

export const pointLines = (rows, between = " ") => rows.flat().map((point) => point.join(between));
export const fileOf = (...lines) => `${lines.flat(Infinity).join("\n")}\n`;

/** Bicubic nets in each of the layouts, by the reader's name and the dialect. */
export const LAYOUTS = {
  bpt: (nets) =>
    fileOf(
      nets.length,
      nets.map((net) => ["3 3", pointLines(net)]),
    ),
  "bpt with point counts": (nets) =>
    fileOf(
      nets.length,
      nets.map((net) => ["4 4", net.map((row) => pointLines([row]).join("\t"))]),
    ),
  "bpt without sizes": (nets) =>
    fileOf(
      nets.length,
      nets.map((net) => pointLines(net)),
    ),
  cs184: (nets) =>
    fileOf(
      nets.length,
      nets.map((net) => net.map((row) => row.flat().join(" "))),
    ),
  newell: (nets) => fileOf(nets.length, indexLines(nets, 1), vertexList(nets)),
  "newell from 0": (nets) => fileOf(nets.length, indexLines(nets, 0), vertexList(nets)),
  "newell for Nau": (nets) => fileOf(16, nets.length, "y", indexLines(nets, 0), vertexList(nets)),
  "newell for Nau, unindexed": (nets) => fileOf(16, nets.length, "n", vertexList(nets)),
  geomview: (nets) =>
    fileOf(
      "BEZ333",
      nets.map((net) => pointLines(net)),
    ),
  bv: (nets) => fileOf(nets.map((net) => [5, "3 3", pointLines(uFastest(net))])),
  "bv of square patches": (nets) =>
    fileOf(
      "Group 1 sheet",
      nets.map((net) => [4, 3, pointLines(uFastest(net))]),
    ),
  table: (nets) => fileOf(nets.map((net) => [pointLines(net), ""])),
  csv: (nets) =>
    fileOf(
      "x,patch,y,z",
      nets.map((net, k) => net.flat().map(([x, y, z]) => [x, k, y, z].join())),
    ),
};

const indexLines = (nets, base) =>
  nets.map((_, k) =>
    range(16)
      .map((index) => 16 * k + index + base)
      .join(","),
  );
const vertexList = (nets) => [16 * nets.length, nets.map((net) => pointLines(net, ","))];
