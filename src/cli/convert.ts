import { Command, InvalidArgumentError, Option } from "commander";
import { extname } from "node:path";
import { formatNumber } from "../basis/phrases.ts";
import { writerFor, WRITERS } from "../formats/write-model.ts";
import { UNITS, type Sweep, type WriteOptions } from "../formats/write/writer.ts";
import { seamReport } from "../geometry/seams/report.ts";
import { intervalArgument, numberArgument, wholeArgument } from "./arguments.ts";
import { addInputOptions, INPUT_HELP, loadInput, tellAbout, type InputOptions } from "./input.ts";
import { writeWhole } from "./output.ts";
import { concerning, printable, showProgress, tell } from "./terminal.ts";

type ConvertOptions = InputOptions &
  Omit<WriteOptions, "colors"> & { readonly colors?: "gaussian" | "mean" | "distance" };

export function convertCommand(): Command {
  const command = new Command("convert")
    .summary("write a model as a mesh, as exact CAD surfaces or as a control net")
    .description(
      `Convert a model. OUT's extension picks the format: ${WRITERS.map(({ extensions }) => `.${extensions[0]}`).join(", ")}.`,
    )
    .argument("<in>", INPUT_HELP)
    .argument("<out>", "the file to write")
    .optionsGroup("Output:")
    .option(
      "--tolerance <distance>",
      "the furthest the surface may lie from the mesh, in model units (default: 1/5,000 of the model's size)",
      numberArgument,
    )
    .addOption(
      new Option("--segments <count>", "segments per patch side, instead of a tolerance")
        .argParser(wholeArgument)
        .conflicts("tolerance"),
    )
    .option("--isolines <count>", "glTF, OBJ: isoparametric lines per patch and direction", wholeArgument)
    .addOption(
      new Option("--colors <analysis>", "glTF: an analysis as vertex colours").choices([
        "gaussian",
        "mean",
        "distance",
      ]),
    )
    .option("--sweep <parameter=from,to>", "glTF: animate a parameter, such as q1=1,0.1", sweepArgument)
    .addOption(new Option("--unit <unit>", "STEP: what one model unit is (default: mm)").choices(UNITS))
    .addHelpText(
      "after",
      "\nExamples:\n  lupas convert teapot.bpt teapot.glb --q1 0.4 --q2 0.4\n  lupas convert vase.lupas.json vase.step --unit cm",
    )
    .action(convert);
  return addInputOptions(command);
}

async function convert(input: string, output: string, options: ConvertOptions): Promise<void> {
  const writer = await concerning(output, () => writerFor(extname(output).slice(1)));
  const reading = await loadInput(input, options);
  const { tolerance, segments, isolines, sweep, unit } = options;
  const settings = {
    tolerance,
    segments,
    isolines,
    sweep,
    unit,
    colors: options.colors && { kind: options.colors },
  };
  const { chunks, notes } = await concerning(input, () =>
    writer.write(reading.model, { ...settings, onProgress: showProgress }),
  );
  await concerning(output, () => writeWhole(output, chunks));
  showProgress(1);

  tellAbout(input, reading);
  for (const [name, value] of Object.entries(settings)) {
    if (value !== undefined && !writer.options.some((option) => option === name))
      tell(`${output}: --${name} has no effect on this format.`);
  }
  const { open, largestGap, advice } = seamReport(reading.model);
  if (open > 0) tell(`${input}: the largest gap is ${formatNumber(largestGap, 3)}. ${advice.join(" ")}`);
  process.stdout.write(`${printable(`Wrote ${output}. ${notes.join(" ")}`)}\n`);
}

function sweepArgument(text: string): Sweep {
  const [, parameter, digit, range] = /^([a-z]+)([12])=(.*)$/.exec(text) ?? [];
  if (!parameter) throw new InvalidArgumentError("Expected a parameter and two values, such as q1=1,0.1.");
  const [from, to] = intervalArgument(range);
  return { direction: digit === "1" ? "u" : "v", parameter, from, to };
}
