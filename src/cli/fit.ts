import { Command, InvalidArgumentError, Option } from "commander";
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { ratioOf } from "../basis/basis.ts";
import { LupasError } from "../basis/errors.ts";
import type { Interval } from "../basis/numbers.ts";
import { formatNumber } from "../basis/phrases.ts";
import { fitCurve } from "../fitting/fit-curve.ts";
import { fitSurface } from "../fitting/fit-surface.ts";
import type { FitErrors, FitOptions } from "../fitting/options.ts";
import { nameFromFile } from "../formats/model-file.ts";
import { readData } from "../formats/read-data.ts";
import { ColumnsError, type DataOptions, type DataReading } from "../formats/read/data/data.ts";
import { numberArgument, numbersArgument, sizeArgument, wholeArgument } from "./arguments.ts";
import { writeOutput, writerOf } from "./convert.ts";
import { asOption, readBytes, tellAbout } from "./input.ts";
import { concerning, printable, showProgress, tell } from "./terminal.ts";
import { addWriteOptions } from "./write-options.ts";

type FitFlags = FitOptions & DataOptions & Readonly<Record<string, unknown>>;

export function fitCommand(): Command {
  const command = new Command("fit")
    .summary("fit a surface or curve to data, choosing q")
    .description(
      "Fit a Lupaş surface or curve to data by least squares, and write it in any format that convert writes.",
    )
    .argument(
      "<data>",
      'a table, an ESRI grid, a PNG, a mesh or an airfoil; a formula such as "z = x y"; - for standard input',
    )
    .argument("<out>", "the file to write")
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
    .option("--json", "print the result as JSON")
    .optionsGroup("Input:")
    .addOption(asOption())
    .option("--columns <X,Y,Z>", "a table's columns, by name or by number from 1", (text) => text.split(","))
    .option(
      "--spacing <DX,DY>",
      "the distance between a grid's columns, and between its rows",
      spacingArgument,
    )
    .addHelpText(
      "after",
      '\nExamples:\n  lupas fit volcano.csv volcano.glb --degree 20 --spacing 10,10\n  lupas fit "z = sin(x) cos(y); x = 0..2pi; y = 0..pi" wave.step --max-error 1e-4',
    )
    .action(fit);
  return addWriteOptions(command);
}

async function fit(input: string, output: string, flags: FitFlags): Promise<void> {
  const writer = await writerOf(output);
  const isTyped = input.includes("=") && !existsSync(input);
  const reading = await concerning(input, async () => read(isTyped ? input : await readBytes(input), flags));
  const {
    degree,
    maxError,
    interpolate,
    smooth,
    q1 = flags.q as number,
    q2 = reading.surface && (flags.q as number),
  } = flags;
  const options = {
    degree,
    maxError,
    interpolate,
    smooth,
    q1,
    q2,
    onProgress: (share: number) => showProgress(0.99 * share),
  };
  const { model, ...result } = await concerning(input, () =>
    reading.surface ? fitSurface(reading.surface, options) : fitCurve(reading.curve, options),
  );
  const name = isTyped || input === "-" ? "Fit" : nameFromFile(basename(input));
  const written = await writeOutput({ ...model, name }, input, output, writer, flags);
  tellAbout(input, { ...reading, assumptions: [`Read as ${reading.summary}.`, ...reading.assumptions] });
  if (result.netRange > 10)
    tell(
      `${input}: the net is ${formatNumber(result.netRange, 2)} times the range of the data; a q further from 1, or some smoothing, calms it.`,
    );
  const bases = "basis" in result ? { u: result.basis, v: null } : result;
  const facts = {
    ...result,
    u: bases.u,
    v: bases.v,
    patches: model.patches.length,
    curves: model.curves.length,
  };
  const ratios = [bases.u, bases.v].flatMap((basis, k) =>
    basis ? `q${k + 1} = ${formatNumber(ratioOf(basis), 6)}` : [],
  );
  const lines = [
    `Degree ${result.degree.join(" × ")}, ${[...ratios, `smoothing ${result.smooth}`].join(", ")}.`,
    `Lupaş:  ${describeErrors(result)}`,
    `Bézier: ${describeErrors(result.bezier)}`,
    printable(written),
  ];
  process.stdout.write(`${flags.json ? JSON.stringify(facts, null, 2) : lines.join("\n")}\n`);
}

function read(content: string | Uint8Array, { as, columns, spacing }: DataOptions): DataReading {
  try {
    return readData(content, { as, columns, spacing });
  } catch (error) {
    throw error instanceof ColumnsError
      ? new LupasError(`${error.message} (--columns X,Y,Z or --as heights)`, { cause: error })
      : error;
  }
}

const describeErrors = ({ rms, max, netRange }: FitErrors): string =>
  `RMS error ${formatNumber(rms, 3)}, largest ${formatNumber(max, 3)}; the net spans ${formatNumber(netRange, 2)} times the data.`;

function degreeArgument(text: string): FitOptions["degree"] {
  return /[x×*]/i.test(text) ? sizeArgument(text) : wholeArgument(text);
}

function spacingArgument(text: string): Interval {
  const [dx, dy = dx, ...rest] = numbersArgument(text);
  if (rest.length > 0) throw new InvalidArgumentError("Expected one or two numbers, such as 10,10.");
  return [dx, dy];
}
