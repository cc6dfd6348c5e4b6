// `lupas fit` reads data or a formula, fits a surface or curve to it, writes that as convert does, and reports its
// errors beside those of a classical Bézier fit.

import { Command, InvalidArgumentError, Option } from "commander";
import { existsSync } from "node:fs";
import { realpath } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { ratioOf, type Basis } from "../basis/basis.ts";
import { LupasError } from "../basis/errors.ts";
import type { Interval } from "../basis/numbers.ts";
import { formatNumber } from "../basis/phrases.ts";
import { type CurveFit } from "../fitting/fit-curve.ts";
import { type SurfaceFit } from "../fitting/fit-surface.ts";
import type { FitErrors, FitOptions } from "../fitting/options.ts";
import { nameFromFile } from "../formats/model-file.ts";
import { readDataAsync } from "../formats/read-data.ts";
import {
  DATA_MEANINGS,
  LABELLED_SIDES,
  type DataOptions,
  type DataReading,
} from "../formats/read/data/data.ts";
import { numberArgument, numbersArgument, sizeArgument, wholeArgument } from "./arguments.ts";
import { writeOutput, writerOf } from "./convert.ts";
import { readBytes, tellAbout } from "./input.ts";
import { concerning, printable, showProgress, tell } from "./terminal.ts";
import { addWriteOptions } from "./write-options.ts";
import { fitData } from "../fitting/fit-data.ts";
import { residualsCsv } from "../formats/write/residuals.ts";
import { writeWhole } from "./output.ts";

type FitFlags = Omit<FitOptions, "residuals"> &
  DataOptions & { readonly residuals?: string; readonly q?: number } & Readonly<Record<string, unknown>>;

/** The fit's share of the progress bar. A full bar is cleared, and the file is still to be written. */
const FIT_PROGRESS = 0.99;
/** A net that spans more than this many times the data's range earns a warning. */
const MOST_NET_RANGE_UNWARNED = 10;

/** Declares `lupas fit`. */
export function fitCommand(): Command {
  const command = new Command("fit")
    .summary("fit a surface or curve to data, choosing q")
    .description(
      "Fit a Lupaş surface or curve to data by least squares, and write it in any format that convert writes.",
    )
    .argument(
      "<data>",
      'a table, a GeoTIFF or ESRI grid, a PNG, a mesh or an airfoil; a formula such as "z = x y"; - for standard input',
    )
    .argument("<out>", "the file to write")
    .addHelpText(
      "after",
      '\nExamples:\n  lupas fit volcano.csv volcano.glb --degree 20 --spacing 10,10\n  lupas fit "z = sin(x) cos(y); x = 0..2pi; y = 0..pi" wave.step --max-error 1e-4',
    )
    .action(fit);
  addFitOptions(command);
  addDataOptions(command);
  return addWriteOptions(command);
}

function addFitOptions(command: Command): void {
  command
    .optionsGroup("Fit:")
    .addOption(
      new Option("--degree <N or MxN>", "the degree; beyond 30, several patches")
        .argParser(degreeArgument)
        .conflicts(["maxError", "interpolate"]),
    )
    .addOption(
      new Option("--max-error <distance>", "the lowest degree that leaves no point further off")
        .argParser(numberArgument)
        .conflicts("interpolate"),
    )
    .option("--interpolate", "pass through every point")
    .option("--q1 <number>", "the ratio in u, or of a curve (default: chosen)", numberArgument)
    .option("--q2 <number>", "the ratio in v (default: chosen)", numberArgument)
    .addOption(new Option("--q <number>", "both ratios").argParser(numberArgument).hideHelp())
    .option("--smooth <amount>", "from 0, plain least squares, to about 1 (default: chosen)", numberArgument)
    .option("--closed", "a curve that closes without a corner (default: if the points come round smoothly)")
    .option("--no-closed", "a curve that starts and ends at the first and last point")
    .option("--residuals <file.csv>", "also write each point with its fitted value and residual")
    .option("--json", "print the result as JSON");
}

function addDataOptions(command: Command): void {
  command
    .optionsGroup("Input:")
    .addOption(new Option("--as <meaning>", "what a table of numbers is").choices(DATA_MEANINGS))
    .addOption(
      new Option(
        "--axes <sides>",
        "whether a matrix has labels of its rows (the first column) or of its columns (the first row)",
      ).choices(LABELLED_SIDES),
    )
    .option(
      "--nodata <value>",
      "the value that means no data (default: -9999 and the like, if far from the rest)",
      numberArgument,
    )
    .option("--columns <X,Y,Z>", "a table's columns, by name or by number from 1", (text) => text.split(","))
    .option(
      "--spacing <DX,DY>",
      "the distance between a grid's columns, and between its rows",
      spacingArgument,
    );
}

async function fit(input: string, output: string, flags: FitFlags): Promise<void> {
  const writer = await writerOf(output);
  const isFormula = input.includes("=") && !existsSync(input);
  await checkResidualsPath(flags.residuals, [input, output]);
  const reading = await concerning(input, async () =>
    readWithFlags(isFormula ? input : await readBytes(input), flags),
  );

  const result = await concerning(input, () => fitData(reading, fitOptionsOf(flags, reading)));
  const name = isFormula || input === "-" ? "Fit" : nameFromFile(basename(input));
  const written = [await writeOutput({ ...result.model, name }, input, output, writer, flags)];
  const { residuals } = flags;
  if (residuals !== undefined) {
    await concerning(residuals, () => writeWhole(residuals, residualsCsv(reading, result)));
    written.push(`Wrote ${residuals}.`);
  }
  const closing =
    "closed" in result && result.closed && !flags.closed
      ? ["Closed the curve, since its points come round smoothly (--no-closed)."]
      : [];
  tellAbout(input, {
    ...reading,
    assumptions: [`Read as ${reading.summary}.`, ...reading.assumptions, ...closing],
  });
  if (result.netRange > MOST_NET_RANGE_UNWARNED)
    tell(
      `${input}: the control points reach ${formatNumber(result.netRange, 2)} times the data's range; a q further from 1, or some smoothing, keeps them near it.`,
    );
  const lines = flags.json
    ? [JSON.stringify(jsonSummaryOf(result), null, 2)]
    : [...describeFit(result), ...written.map(printable)];
  process.stdout.write(`${lines.join("\n")}\n`);
}

function fitOptionsOf(flags: FitFlags, reading: DataReading): FitOptions {
  const { degree, maxError, interpolate, smooth, closed } = flags;
  // A curve has no second ratio for --q to set.
  const { q1 = flags.q, q2 = reading.surface && flags.q } = flags;
  return {
    degree,
    maxError,
    interpolate,
    smooth,
    closed,
    q1,
    q2,
    residuals: flags.residuals !== undefined,
    onProgress: (share) => showProgress(FIT_PROGRESS * share),
  };
}

/** Refuses a file for the residuals that is one of the others, even by way of a link. */
async function checkResidualsPath(path: string | undefined, others: readonly string[]): Promise<void> {
  if (path === undefined) return;
  const [own, ...taken] = await Promise.all(
    [path, ...others].map((each) => realpath(each).catch(() => resolve(each))),
  );
  if (taken.includes(own))
    throw new LupasError(`${path}: the residuals would overwrite the data or the fit; name another file`);
}

/** Reads the data. Where its columns are in doubt, the refusal names the flags that settle it. */
async function readWithFlags(
  content: string | Uint8Array,
  { as, columns, spacing, axes, nodata, closed }: FitFlags,
): Promise<DataReading> {
  try {
    return await readDataAsync(content, {
      as: as ?? (closed ? "curve" : undefined),
      columns,
      spacing,
      axes,
      nodata,
    });
  } catch (error) {
    if (!(error instanceof LupasError) || error.code !== "ambiguous-columns") throw error;
    throw new LupasError(`${error.message} (--columns X,Y,Z or --as heights)`, { cause: error });
  }
}

const fittedBasesOf = (result: SurfaceFit | CurveFit): { u: Basis; v: Basis | null } =>
  "basis" in result ? { u: result.basis, v: null } : { u: result.u, v: result.v };

/** The object that --json prints. The model and the residuals go to files, so they are left out. */
function jsonSummaryOf(result: SurfaceFit | CurveFit): object {
  const { patches, curves } = result.model;
  return {
    ...result,
    model: undefined,
    residuals: undefined,
    ...fittedBasesOf(result),
    patches: patches.length,
    curves: curves.length,
  };
}

function describeFit(result: SurfaceFit | CurveFit): string[] {
  const ratios = Object.values(fittedBasesOf(result)).flatMap((basis, k) =>
    basis ? `q${k + 1} = ${formatNumber(ratioOf(basis), 6)}` : [],
  );
  const describeErrors = ({ rms, max, netRange }: FitErrors, heldOut = ""): string =>
    `RMS error ${formatNumber(rms, 3)}${heldOut}, largest ${formatNumber(max, 3)}; the net spans ${formatNumber(netRange, 2)} times the data.`;
  return [
    `Degree ${result.degree.join(" × ")}, ${[...ratios, `smoothing ${result.smooth}`].join(", ")}.`,
    `Lupaş:  ${describeErrors(result, result.heldOut === null ? "" : ` (${formatNumber(result.heldOut, 3)} on held-out points)`)}`,
    `Bézier: ${describeErrors(result.bezier)}`,
  ];
}

function degreeArgument(text: string): FitOptions["degree"] {
  return /[x×*]/i.test(text) ? sizeArgument(text) : wholeArgument(text);
}

function spacingArgument(text: string): Interval {
  const [dx, dy = dx, ...rest] = numbersArgument(text);
  if (rest.length > 0) throw new InvalidArgumentError("Expected one or two numbers, such as 10,10.");
  return [dx, dy];
}
