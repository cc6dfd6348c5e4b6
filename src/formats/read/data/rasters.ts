import { decode as decodePng } from "fast-png";
import { checkWhole, LIMITS } from "../../../basis/arguments.ts";
import { LupasError } from "../../../basis/errors.ts";
import { counted, formatCount, quote } from "../../../basis/phrases.ts";
import { checkPointCount } from "../../../fitting/data.ts";
import { rawLines } from "../../text/lines.ts";
import { parseNumber } from "../../text/number.ts";
import { refuse } from "../../text/refusal.ts";
import { type DataFindings, type DataOptions, describeHeights, stepsFrom } from "./data.ts";

export const isPng = (bytes: Uint8Array): boolean =>
  String.fromCharCode(...bytes.subarray(1, 4)) === "PNG" && bytes[0] === 0x89;

/** Grey levels as heights, with the top row furthest along y. A transparent pixel has no data. */
export function readPng(bytes: Uint8Array, { spacing }: DataOptions): DataFindings {
  // The header is looked at first, since a small file can claim an enormous picture.
  const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length > 24) checkPointCount(header.getUint32(16) * header.getUint32(20), LIMITS.gridCells);
  let image: ReturnType<typeof decodePng>;
  try {
    image = decodePng(bytes, { checkCrc: true });
  } catch (cause) {
    throw new LupasError("the PNG is damaged or cut off", { cause });
  }
  const { width, height, depth, channels, data, palette, transparency } = image;
  const rowBytes = Math.ceil((width * depth) / 8);
  if (width * height === 0 || data.length < height * (depth < 8 ? rowBytes : width * channels))
    throw new LupasError("the PNG is damaged or cut off");
  let isColoured = false;
  const heightAt = (i: number, j: number): number => {
    const at = (j * width + i) * channels;
    const first =
      depth < 8
        ? (data[j * rowBytes + ((i * depth) >> 3)] >> (8 - depth - ((i * depth) & 7))) & (2 ** depth - 1)
        : data[at];
    if (channels < 3 && !palette)
      return (data[at + 1] === 0 && channels === 2) || transparency?.[0] === first ? NaN : first;
    const [red, green, blue, alpha] = palette
      ? (palette[first] ?? [0, 0, 0, 0])
      : data.subarray(at, at + channels);
    isColoured ||= red !== green || green !== blue;
    return alpha === 0 ? NaN : red + 0.7152 * (green - red) + 0.0722 * (blue - red);
  };
  const heights = Array.from({ length: height }, (_, j) =>
    new Float64Array(width).map((_, i) => heightAt(i, j)),
  );
  const [dx, dy] = spacing ?? [1, 1];
  return {
    surface: { heights, x: stepsFrom(0, dx, width), y: stepsFrom((height - 1) * dy, -dy, height) },
    summary: describeHeights(heights),
    assumptions: [`A height is a grey level, from 0 to ${formatCount(2 ** (palette ? 8 : depth) - 1)}.`],
    warnings: isColoured
      ? [
          "The picture is in colour. Its brightness was taken, which is not the height if the colours are a scale.",
        ]
      : [],
    lacksSpacing: true,
  };
}

export const isEsri = (text: string): boolean => /^\s*n(cols|rows)[ \t]+\d/i.test(text);

/** An ESRI ASCII grid: header lines, then the rows from north to south. Lines may break anywhere. */
export function readEsri(text: string, { spacing }: DataOptions): DataFindings {
  const header = new Map<string, number>();
  let [cells, count] = [new Float64Array(0), 0];
  const needed = (key: string): number => header.get(key) ?? refuse(1, `the grid's header has no ${key}`);
  const numberIn = (token: string, line: number): number =>
    parseNumber(token.replace(",", ".")) ??
    (/^[-+]?nan$/i.test(token) ? NaN : refuse(line, `${quote(token)} is not a finite number`));
  for (const { number, text: line } of rawLines(text)) {
    const tokens = line.split(/\s+/).filter(Boolean);
    if (count === 0 && /^(?!nan\b)[a-z_]+$/i.test(tokens[0] ?? "")) {
      header.set(tokens[0].toLowerCase(), numberIn(tokens[1] ?? "", number));
      continue;
    }
    if (cells.length === 0) {
      for (const key of ["ncols", "nrows"]) checkWhole(key, needed(key), 1, LIMITS.gridCells);
      checkPointCount(needed("ncols") * needed("nrows"), LIMITS.gridCells);
      cells = new Float64Array(needed("ncols") * needed("nrows"));
    }
    if (count + tokens.length > cells.length)
      refuse(
        number,
        `there are more than the ${needed("ncols")} × ${needed("nrows")} heights that the header gives`,
      );
    for (const token of tokens) cells[count++] = numberIn(token, number);
  }
  if (count === 0 || count < cells.length)
    throw new LupasError(
      `the grid ends after ${formatCount(count)} of its ${counted(needed("ncols") * needed("nrows"), "height")}`,
    );

  const [columns, rows, missing] = [needed("ncols"), needed("nrows"), header.get("nodata_value") ?? -9999];
  // A no-data value of −3.4e38 is often written with other digits in the header than in the rows.
  const isMissing = (value: number): boolean =>
    value === missing || (Math.abs(missing) > 1e30 && Math.abs(value / missing - 1) < 1e-4);
  const heights = Array.from({ length: rows }, (_, j) =>
    cells.subarray(j * columns, (j + 1) * columns).map((value) => (isMissing(value) ? NaN : value)),
  );
  const [dx, dy] = spacing ?? ["dx", "dy"].map((key) => header.get(key) ?? needed("cellsize"));
  const [left, bottom] = [dx, dy].map(
    (step, k) => header.get(`${"xy"[k]}llcenter`) ?? (header.get(`${"xy"[k]}llcorner`) ?? 0) + step / 2,
  );
  const isInDegrees =
    !spacing &&
    dx < 0.02 &&
    Math.abs(left) <= 360 &&
    Math.abs(bottom) <= 90 &&
    left * bottom !== (dx * dy) / 4;
  return {
    surface: { heights, x: stepsFrom(left, dx, columns), y: stepsFrom(bottom + (rows - 1) * dy, -dy, rows) },
    summary: describeHeights(heights),
    warnings: isInDegrees
      ? ["The cell size looks like degrees; give the spacing in the heights' unit for a true shape."]
      : [],
  };
}
