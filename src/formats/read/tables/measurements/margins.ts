// Whether a matrix has labels along its top and down its left side.
//
// Words, dates and an empty corner leave no doubt. Where all is numbers, a margin is taken for labels if it only rises
// or only falls, and stands apart from the line beside it by far more than the lines of heights do from one another.

import { outcomeOf } from "../../../../basis/errors.ts";
import { isMonotone, sumOf } from "../../../../basis/numbers.ts";
import { transpose } from "../../../../basis/matrix.ts";
import { type Row, type Table, textAt } from "../table.ts";
import type { Columns } from "./columns.ts";
import { scaleOf } from "./labels.ts";
import { meansNoData } from "../splitting.ts";

/** A first row or a first column that holds labels. */
export interface Margin {
  /** Whether the file marks it as labels, so that the table can only be a matrix. */
  readonly isCertain?: boolean;
  /** Whether it just counts, as V1, V2, V3 do. */
  readonly isNumbering?: boolean;
  /** Whether it was told from its numbers alone. */
  readonly isGuess?: boolean;
}

export interface Margins {
  readonly top?: Margin;
  readonly left?: Margin;
  /** The margins that were left as heights, though they could be labels. */
  readonly unsure?: "rows" | "columns" | "both";
  /** Whether the columns' numbers are of like size, as those of one quantity are. */
  readonly areColumnsAlike: boolean;
}

/** How many times the largest step between other lines a margin must stand apart, to be labels or to be in doubt. */
const STEP_RATIO = { labels: 4, doubt: 1.6 };
/** Neighbouring columns of one quantity seldom differ in size by more than this factor. */
const ALIKE_FACTOR = 8;
/** So many lines from each side are compared. */
const JUDGED_LINES = 12;
/** Only this many rows are examined, and the rest are taken to be like them. */
const JUDGED_ROWS = 200;
/** A second row that stays within this share of the width of 0, 1, 2, … shows that a first such row is heights too. */
const RAMP_SHARE = 0.1;

/** Finds whether the first row and the first column are labels, were the table a matrix. */
export function marginsOf(table: Table, columns: Columns): Margins {
  const { rows, first, count } = columns;
  if (rows.length < 2 || count < 2) return { areColumnsAlike: false };
  const isShort = !table.header && lacksCorner(rows, first);
  const numbers = ({ values }: Row, k: number): number[] =>
    k === 0 && isShort
      ? [NaN, ...values.slice(first, first + count - 1)]
      : values.slice(first, first + count);
  const sample = rows.slice(0, JUDGED_ROWS).map(numbers);
  const { top, left, unsure } =
    table.header && !isRemark(table, columns)
      ? marginsUnderHeader(table, columns, sample)
      : marginsOfNumbers(table, columns, sample, isShort);
  const body = sample.slice(top && !table.header ? 1 : 0).map((row) => row.slice(left ? 1 : 0));
  return { top, left, unsure, areColumnsAlike: areAlike(body) };
}

/** Whether the first row is one cell short, as a row of labels is where spaces separate. */
export function lacksCorner([top, next]: readonly Row[], first: number): boolean {
  return (
    top.values.length === next.values.length - 1 &&
    top.values.length > first + 1 &&
    isMonotone(top.values.slice(first))
  );
}

/** Whether the header is only a comment that happens to have a word for each column, and so labels nothing. */
export function isRemark({ header }: Table, { first }: Columns): boolean {
  return (
    header !== undefined &&
    header.isComment &&
    !outcomeOf(() => scaleOf(header.names.slice(first + 1).filter(Boolean))).value
  );
}

type Found = Omit<Margins, "areColumnsAlike">;

/** A header always labels the columns. It marks a matrix if its names are a series, such as dates or "800 rpm". */
function marginsUnderHeader(
  { header, textColumns }: Table,
  { first, count }: Columns,
  sample: number[][],
): Found {
  const names = header?.names.slice(first, first + count) ?? [];
  const [corner, ...labels] = names;
  const [withCorner, withoutCorner] = [names, labels].map((each) => outcomeOf(() => scaleOf(each)));
  const isSeries = ({ value, error }: typeof withCorner): boolean =>
    Boolean(error ?? (value && new Set(value.values).size === value.values.length));
  // The first name is one of the series, so the first column is heights like the others.
  if (isSeries(withCorner) && !textColumns.has(first)) {
    const isNumbering = withCorner.value?.isNumbering;
    return { top: { isNumbering, isCertain: !isNumbering && count > 3 } };
  }
  const isNumbering = withoutCorner.value?.isNumbering;
  const side = sample.map(([value]) => value);
  const isDistinct = new Set(side).size === side.length;
  const hasSeries = labels.length > 1 && isSeries(withoutCorner) && (isDistinct || textColumns.has(first));
  const isLeftMarked = corner === "" || textColumns.has(first) || hasSeries;
  let left: Margin | undefined;
  if (isLeftMarked) left = { isCertain: true };
  else if (count > 3 && isMonotone(side)) left = { isGuess: true };
  return { top: { isNumbering, isCertain: hasSeries && !isNumbering }, left };
}

/** What the first row and column of a table without a header show. */
interface MarginEvidence {
  readonly corner: number;
  /** The first row and the first column, without the corner. */
  readonly along: readonly number[];
  readonly down: readonly number[];
  /** How far each stands apart from the rest, by `stepRatio`. */
  readonly topRatio: number;
  readonly leftRatio: number;
  /** Whether each only rises or only falls, as labels do. */
  readonly couldBeTop: boolean;
  readonly couldBeLeft: boolean;
}

function evidenceOf(sample: number[][]): MarginEvidence {
  const [[corner, ...along], ...below] = sample;
  const down = below.map(([value]) => value);
  const [topRatio, leftRatio] = [sample, transpose(sample)].map((lines) =>
    stepRatio(lines.map((line) => line.slice(1))),
  );
  const [couldBeTop, couldBeLeft] = [along, down].map(
    (line) => line.length > 1 && isMonotone(withoutOneGap(line)),
  );
  return { corner, along, down, topRatio, leftRatio, couldBeTop, couldBeLeft };
}

/** Without a header, a column of text or a corner that is no number marks the labels. Failing that, they are guessed. */
function marginsOfNumbers(
  { textColumns }: Table,
  { rows, first }: Columns,
  sample: number[][],
  isShort: boolean,
): Found {
  const evidence = evidenceOf(sample);
  const { corner, along, down, topRatio, leftRatio, couldBeTop, couldBeLeft } = evidence;
  const cornerText = textAt(rows[0], first);
  const both = (margin: Margin): Found => ({ top: margin, left: margin });

  if (textColumns.has(first)) {
    const isScale = (from: number): boolean =>
      outcomeOf(() => scaleOf(rows.slice(from, JUDGED_ROWS).map((row) => textAt(row, first)))).value !==
      undefined;
    // A word above a column of dates is their name, and not one of them.
    const isCornerMarked = cornerText === "" || (isScale(1) && !isScale(0));
    const hasTop = couldBeTop && (isCornerMarked || topRatio > STEP_RATIO.labels);
    const isUnsure = !hasTop && couldBeTop && topRatio > STEP_RATIO.doubt;
    return {
      top: hasTop ? { isCertain: true, isGuess: !isCornerMarked } : undefined,
      left: { isCertain: true },
      unsure: isUnsure ? "both" : undefined,
    };
  }
  const isDistinct = (line: readonly number[]): boolean =>
    !line.some(Number.isNaN) && new Set(line).size === line.length;
  if (isShort || (Number.isNaN(corner) && !meansNoData(cornerText) && isDistinct(along)))
    return both({ isCertain: true });
  if (Number.isNaN(corner) && couldBeTop && couldBeLeft) {
    // The corner is a missing height if both margins go on like the rest.
    const goesOn = Math.max(topRatio, leftRatio) < STEP_RATIO.doubt;
    if (goesOn && cornerText !== "") return { unsure: "both" };
    return both({ isCertain: along.length > 2 || !goesOn, isGuess: goesOn });
  }
  if (
    cornerText === "" &&
    isDistinct(along) &&
    isDistinct(down) &&
    topRatio > STEP_RATIO.labels &&
    along.length > 3
  )
    return both({ isCertain: true });

  // Programs number the columns from 0.
  const isNumbering =
    along.length > 3 &&
    sample[0].every((value, k) => value === k) &&
    !sample[1].every((value, k) => Math.abs(value - k) < RAMP_SHARE * sample[0].length);
  return isNumbering ? { top: { isNumbering } } : guessedMargins(evidence);
}

/** Labels along the top make it likelier that the left column is labels too, so that then needs less evidence. */
function guessedMargins(evidence: MarginEvidence): Found {
  const { corner, along, down, topRatio, leftRatio, couldBeTop, couldBeLeft } = evidence;
  const hasTop = couldBeTop && along.length > 2 && topRatio > STEP_RATIO.labels;
  // Under a row of labels, a corner of 0 is a filler.
  const isLeftWhole = couldBeLeft && down.length > 2 && (hasTop || isMonotone([corner, ...down]));
  const hasLeft = isLeftWhole && (leftRatio > STEP_RATIO.labels || (hasTop && leftRatio > STEP_RATIO.doubt));
  const isTopUnsure = !hasTop && couldBeTop && along.length > 2 && topRatio > STEP_RATIO.doubt;
  const isLeftUnsure = !hasLeft && isLeftWhole && (leftRatio > STEP_RATIO.doubt || hasTop);
  const possible = labelledSides(hasTop || isTopUnsure, hasLeft || isLeftUnsure);
  return {
    top: hasTop ? { isGuess: true } : undefined,
    left: hasLeft ? { isGuess: true } : undefined,
    unsure: isTopUnsure || isLeftUnsure ? possible : undefined,
  };
}

/** Names the labelled sides as the option `axes` does: labels along the top are those of the columns. */
export function labelledSides(hasTop = false, hasLeft = false): Margins["unsure"] {
  if (hasTop) return hasLeft ? "both" : "columns";
  return hasLeft ? "rows" : undefined;
}

/** The mean step from the first line to the second, over the largest between later neighbours. */
function stepRatio(lines: readonly (readonly number[])[]): number {
  const steps = lines
    .slice(1, JUDGED_LINES)
    .map((line, k) => meanSize(line.map((value, j) => value - lines[k][j])));
  const later = steps.slice(1).filter((step) => !Number.isNaN(step));
  return later.length > 0 ? steps[0] / Math.max(...later) || 0 : 0;
}

function meanSize(values: readonly number[]): number {
  const sizes = values.filter((value) => !Number.isNaN(value)).map(Math.abs);
  return sumOf(sizes) / sizes.length;
}

function areAlike(rows: readonly (readonly number[])[]): boolean {
  const sizes = transpose(rows)
    .map(meanSize)
    .filter((size) => size > 0);
  return sizes.every(
    (size, k) => k === 0 || Math.abs(Math.log(size / sizes[k - 1])) < Math.log(ALIKE_FACTOR),
  );
}

/** Labels of which one is missing are still labels, and are then refused for that. */
function withoutOneGap(line: readonly number[]): readonly number[] {
  const present = line.filter((value) => !Number.isNaN(value));
  return present.length > 3 && present.length === line.length - 1 ? present : line;
}
