import { LupasError } from "../../../basis/errors.ts";
import { counted } from "../../../basis/phrases.ts";
import { chunk } from "../../../geometry/collections.ts";
import { describeStyle } from "../../text/number.ts";
import { refuse, skippedText } from "../../text/refusal.ts";
import { isWords } from "../../text/tokens.ts";
import { CLAIM, type GridSize, type Reader } from "../reader.ts";
import { Source } from "../source.ts";
import { isSquare, type ListedPoint } from "./grid-size.ts";
import { arrange, gridFindings, mentioning } from "./grid.ts";
import { pointWidth, rowsIn, type Row } from "./rows.ts";

/** Points without named columns: one a line, or one row of the net a line. */
export const table: Reader = {
  name: "table",
  label: "table of points",
  claim(source) {
    const [first, second = 0] = source.shape;
    const heading = source.headData()[0]?.values;
    if (heading && heading.length <= 2 && second >= 3 && declares(heading, countPoints(source)))
      return CLAIM.layout;
    return first === undefined || first === 1 ? CLAIM.none : CLAIM.possible;
  },
  read(source, options) {
    const { rows, labels, isLabelled } = rowsIn(source);
    const assumptions = [
      ...describeStyle(source.style()),
      ...(isLabelled ? ["The first column names the points."] : []),
    ];
    const warnings = skippedText(labels);
    const heading = rows[0]?.point.length <= 2 && rows[1]?.point.length > 2 ? rows.shift() : undefined;
    const last = rows.at(-1);
    if (!last) throw new LupasError("there are no points in it");
    if (last.point.length < 3 && rows.length > 1 && (heading || options.size || isSquare(rows.length - 1))) {
      warnings.push(`Skipped ${counted(last.point.length, "stray number")} on line ${last.line}.`);
      rows.pop();
    }

    const isPointPerLine = commonLength(rows) <= 4 || isNumbered(rows);
    const points = isPointPerLine ? pointPerLine(rows, assumptions) : rowPerLine(rows, pointWidth(source));
    if (points[0].point.length === 4)
      assumptions.push("A point's last number is its weight; x, y and z are not multiplied by it.");
    if (heading?.point.length === 1) assumptions.push("The first number counts the points.");
    const declared = heading && declaredSize(heading, points.length, options.size);
    const rowLength = isPointPerLine || rows.length === 1 ? undefined : points.length / rows.length;
    const patches = mentioning(labels, () => arrange(points, options.size ?? declared, rowLength));
    return gridFindings(patches, assumptions, warnings);
  },
};

/** How many lines could be points. */
function countPoints(source: Source): number {
  let count = 0;
  for (const line of source.lines()) {
    if (!isWords(line) && line.tokens.length >= 3) count++;
    // A heading describes one net, so a longer file is something else.
    if (count > 1000) break;
  }
  return count;
}

/** Whether a first line gives this number of points: as a count, or as two degrees or two counts. */
function declares([m, n]: readonly number[], count: number): boolean {
  return n === undefined ? m === count : (m + 1) * (n + 1) === count || (m > 1 && n > 1 && m * n === count);
}

/** The heading's sizes have u first. */
function declaredSize({ line, point: heading }: Row, count: number, given?: GridSize): GridSize | undefined {
  const [m, n] = heading;
  if (!declares(heading, count) && !(given && n !== undefined)) {
    const claim =
      n === undefined ? `${m} is not the count` : `${m} and ${n} are neither the degrees nor the size`;
    refuse(line, `${claim} of the ${counted(count, "point")} below, nor a point with x, y and z`);
  }
  if (n === undefined) return undefined;
  return m * n === count ? [n, m] : [n + 1, m + 1];
}

/** The number of values on every line. The first line to differ from most is refused. */
function commonLength(rows: readonly Row[]): number {
  const tally = new Map<number, number>();
  for (const { point } of rows) tally.set(point.length, (tally.get(point.length) ?? 0) + 1);
  const [length] = [...tally].reduce((a, b) => (b[1] > a[1] ? b : a));
  const odd = rows.find(({ point }) => point.length !== length);
  if (odd) refuse(odd.line, `${counted(odd.point.length, "number")}, where the other lines have ${length}`);
  if (length < 3) refuse(rows[0].line, `${counted(length, "number")}, where a point needs x, y and z`);
  return length;
}

/** Whether the first of four or five columns counts the lines. */
function isNumbered(rows: readonly Row[]): boolean {
  const [first, ...rest] = rows[0].point;
  return (
    [3, 4].includes(rest.length) &&
    [0, 1].includes(first) &&
    rows.every(({ point }, k) => point[0] === first + k)
  );
}

function pointPerLine(rows: Row[], assumptions: string[]): ListedPoint[] {
  if (!isNumbered(rows)) return rows;
  assumptions.push("The first column numbers the points.");
  return rows.map((row) => ({ ...row, point: row.point.slice(1) }));
}

function rowPerLine(rows: readonly Row[], width: number): ListedPoint[] {
  const { length } = rows[0].point;
  if (length % width !== 0) {
    refuse(
      rows[0].line,
      `${length} numbers are neither one point nor a row of points; name the columns in a header, such as x, y, z, w`,
    );
  }
  return rows.flatMap(({ line, point: values, startsBlock }) =>
    chunk(values, width).map((point, k) => ({ line, point, startsBlock: startsBlock && k === 0 })),
  );
}
