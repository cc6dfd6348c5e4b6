// Opens a table as control points: its cells (table.ts), the ways to read them (control-points/), and the choice
// among those (classify.ts).

import { LupasError, outcomeOf } from "../../../basis/errors.ts";
import { counted } from "../../../basis/phrases.ts";
import { once } from "../../../geometry/collections.ts";
import { type Vec3, distance } from "../../../geometry/vector.ts";
import { refuse } from "../../text/refusal.ts";
import { isWords } from "../../text/tokens.ts";
import {
  AmbiguousMeaningError,
  AmbiguousSizeError,
  CLAIM,
  type Findings,
  type Meaning,
  type Reader,
  type ReadOptions,
  withNotes,
} from "../reader.ts";
import { HEAD_LINES, type Source } from "../source.ts";
import {
  factsOf,
  isLabelledMatrix,
  LABELLED_MATRIX,
  rankControlPoints,
  signOfMeasurements,
  type MeasuredSign,
} from "./classify.ts";
import { arraysLayout } from "./control-points/arrays.ts";
import { countedBlocks, declares } from "./control-points/counts.ts";
import type { Layout } from "./control-points/layout.ts";
import { namedLayout } from "./control-points/named-columns.ts";
import { unnamedLayout } from "./control-points/unnamed-columns.ts";
import { readTable, type Row, type Table } from "./table.ts";

/** A control point has at most x, y, z and a weight. */
const WIDEST_POINT = 4;

const NOUNS: Record<Meaning, string> = {
  curve: "curves",
  surface: "a surface's net",
  heights: "control heights",
};

/** A table whose header names x, y and perhaps z. */
export const columns: Reader = {
  name: "csv",
  label: "table with named columns",

  claim(source) {
    const { header, firstCells = [], bodyLine, width, splitter } = source.tableHead();
    if (!header?.places) return CLAIM.none;
    // An export's cells hold JSON, which is no script.
    if (header.places.fields !== undefined) return CLAIM.signature;
    // Over a count or a pair of sizes, "x y z" is only a remark.
    const isOverCount = source.headData()[0]?.number < bodyLine && firstCells.length < width;
    if (isOverCount || source.arrays()) return CLAIM.none;
    // A first row with an empty cell could pass for a count of patches, or a pair of sizes.
    return splitter.delimiter !== " " && (source.shape[0] ?? 3) < Math.min(width, 3)
      ? CLAIM.signature
      : CLAIM.layout;
  },

  read(source, options) {
    const cells = readTable(source.text, source.tableHead());
    const { header } = cells;
    if (!header?.places) refuse(1, "no header names the columns x and y");
    const found = namedLayout(cells, { ...header, places: header.places }, options);
    if (!("layout" in found)) return withNotes(found, cells.assumptions, []);
    const findings = choose(found.layout, options, () => signOfMeasurements(cells));
    return withNotes(findings, [...cells.assumptions, ...found.assumptions], found.warnings);
  },
};

/** Numbers without named columns: in lines, or in the arrays of a script. */
export const table: Reader = {
  name: "table",
  label: "table or script",

  claim(source) {
    if (source.arrays()) return CLAIM.layout;
    if (source.isJson) return CLAIM.none;
    const [first, second = 0] = source.shape;
    if (first === undefined) return source.tableHead().width > 1 ? CLAIM.possible : CLAIM.none;
    const heading = source.headData()[0].values;
    if (heading && first <= 2 && second > first && declaresLines(heading, source)) return CLAIM.layout;
    if (first > 1) return CLAIM.possible;
    return hasCountedBlocks(source) ? CLAIM.layout : CLAIM.none;
  },

  read(source, options) {
    const arrays = source.arrays();
    if (arrays)
      return withNotes(choose(arraysLayout(arrays, options), options), arrays.assumptions, arrays.warnings);
    const cells = readTable(source.text, source.tableHead());
    const sign = once(() => signOfMeasurements(cells));
    const mayBeData = !options.as && !options.size;
    if (mayBeData && sign()?.rulesOutNet) throw dataRefusal(sign()?.reason);
    const { value, error } = outcomeOf(() => unnamedLayout(cells, source, options));
    // A word in the corner of a matrix is no slip. In a table as narrow as a list of points, it may well be one.
    const isMatrix = (): boolean =>
      cells.rows[0]?.values.length > WIDEST_POINT && isLabelledMatrix(factsOf(cells));
    if (!value) throw mayBeData && !error?.code && isMatrix() ? dataRefusal(LABELLED_MATRIX) : error;
    const { layout, assumptions, warnings } = value;
    const findings = choose(layout, options, sign);
    if (findings.as === "curve" && !options.as) refuseCutOffPatchList(cells);
    return withNotes(findings, [...cells.assumptions, ...assumptions], warnings);
  },
};

const dataRefusal = (reason?: string): LupasError =>
  new LupasError(`${reason}, so it holds measurements and not control points; fit it instead`, {
    code: "looks-like-data",
  });

/**
 * Reads the table with the meaning that was asked for, or else with the likeliest, and warns if another is plausible
 * too.
 */
function choose(layout: Layout, options: ReadOptions, sign?: () => MeasuredSign | undefined): Findings {
  const asked = options.as ?? (options.size && "surface");
  if (asked) return readAs(layout, asked);
  const { likeliest, others, looksMeasured } = rankControlPoints(layout);
  // A meaning is offered only if it would open, perhaps once the user has given a size.
  const choices = others.filter((meaning) => {
    const { value, error } = outcomeOf(() => readAs(layout, meaning));
    return value !== undefined || error?.code === "ambiguous-size";
  });
  if (!likeliest && choices.length > 1) throw new AmbiguousMeaningError(couldBe(choices), choices);
  const { value: findings, error } = outcomeOf(() => readAs(layout, likeliest ?? choices[0] ?? others[0]));
  if (!findings) throw withSizes(error, layout);

  const measured = sign?.()?.reason ?? (looksMeasured && "the points do not look like a net");
  return withDoubts(findings, likeliest ? choices : [], measured, layout);
}

/** Adds a warning and a question if the numbers could have other meanings, or there is a reason to think them `measured`. */
function withDoubts(
  findings: Findings & { as: Meaning },
  doubts: readonly Meaning[],
  measured: string | false | undefined,
  layout: Layout,
): Findings {
  if (doubts.length === 0 && !measured) return findings;
  const nouns = [
    ...doubts.map((each) => `${NOUNS[each]} (--as ${each})`),
    ...(measured ? ["data to fit"] : []),
  ];
  const numbering = " If the first column only numbers the points, add a header such as i, x, y, z.";
  const warning = `Took the numbers for ${NOUNS[findings.as]}, but they could also be ${nouns.join(" or ")}.${layout.mayBeNumbered ? numbering : ""}`;
  const doubt = { question: measured || couldBe([findings.as, ...doubts]), looksMeasured: Boolean(measured) };
  return { ...withNotes(findings, [], [warning]), doubt };
}

const couldBe = (meanings: readonly Meaning[]): string =>
  `the numbers could be ${meanings.map((each) => NOUNS[each]).join(" or ")}`;

/**
 * Adds the possible grid sizes to a refusal, since points that look measured may still be a net for whoever knows its
 * size.
 */
function withSizes(error: LupasError | undefined, { net }: Layout): LupasError | undefined {
  const sized = error?.code === "looks-like-data" && net().error;
  if (!(sized instanceof AmbiguousSizeError)) return error;
  return new AmbiguousSizeError(
    `${error?.message}. If they are a net: ${sized.message}`,
    sized.sizes,
    "looks-like-data",
  );
}

function readAs({ readings }: Layout, meaning: Meaning): Findings & { as: Meaning } {
  const read = readings[meaning];
  if (read) return { ...read(), as: meaning };
  const offered = (Object.keys(readings) as Meaning[]).map((each) => NOUNS[each]);
  throw new LupasError(`these numbers cannot be ${NOUNS[meaning]}, only ${offered.join(" or ")}`);
}

/** A list of bicubic patches without size lines, if it is cut off early, looks just like a curve under its count or degree. */
function refuseCutOffPatchList({ rows: [first, ...points] }: Table): void {
  const countOf = ({ values }: Row): number => values.filter((value) => !Number.isNaN(value)).length;
  if (countOf(first) !== 1 || !points.every((row) => row.values.length === 3 && countOf(row) === 3)) return;
  // The fifth point of a patch starts its second row, back beside the first. Four points under a 4 are a whole table.
  const [start, , , end, next] = points.map(({ values: [x, y, z] }): Vec3 => [x, y, z]);
  if (next ? distance(next, end) < distance(next, start) : first.values[0] === 4) return;
  throw new AmbiguousMeaningError(
    `line ${first.line}: this is either a list of ${counted(first.values[0], "patch")} that is cut off after ${counted(points.length, "point")}, or a curve`,
    ["curve"],
  );
}

/** Two sizes describe one net, which has at most 31 × 31 points, so lines are counted no further than this. */
const MOST_LINES_OF_NET = 1000;

/** Whether a first line gives the number of lines below that could be points, or their degree. */
function declaresLines(heading: readonly number[], source: Source): boolean {
  const most = heading.length === 1 ? heading[0] + 1 : MOST_LINES_OF_NET;
  let count = 0;
  for (const line of source.lines()) {
    if (isWords(line) || line.tokens.length <= heading.length) continue;
    count++;
    if (count > most) break;
  }
  return declares(heading, count) || (heading.length === 1 && count === most);
}

/** Whether the first lines are blocks of points, each under its count or its degree. */
function hasCountedBlocks(source: Source): boolean {
  const rows = source
    .headData()
    .map(({ number, values = [] }) => ({ line: number, point: values, startsBlock: false }));
  // The head may end within a block.
  const isPart = source.head().length === HEAD_LINES;
  const lastCount = rows.findLastIndex(({ point }) => point.length === 1);
  const whole = isPart ? rows.slice(0, lastCount) : rows;
  return whole.length > 2 && countedBlocks(whole, isPart) !== undefined;
}
