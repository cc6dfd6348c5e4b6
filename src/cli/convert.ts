// `lupas convert` reads a model and writes it in another format. `lupas fit` writes its result the same way.

import { Command } from "commander";
import { extname } from "node:path";
import { formatNumber } from "../basis/phrases.ts";
import { writerFor, WRITERS } from "../formats/write-model.ts";
import { checkWriteOptions } from "../formats/write/options.ts";
import type { Writer } from "../formats/write/writer.ts";
import type { Model } from "../geometry/model.ts";
import { measureSeams } from "../geometry/seams/report.ts";
import { addInputOptions, INPUT_HELP, type InputOptions, loadInput, seamAdvice, tellAbout } from "./input.ts";
import { writeWhole } from "./output.ts";
import { concerning, printable, showProgress, tell } from "./terminal.ts";
import { addWriteOptions, writeOptionsIn } from "./write-options.ts";

/** Declares `lupas convert`. */
export function convertCommand(): Command {
  const command = new Command("convert")
    .summary("write a model as a mesh, as exact CAD surfaces, as a figure or as a control net")
    .description(
      `Convert a model. OUT's extension picks the format: ${WRITERS.map(({ extensions }) => `.${extensions[0]}`).join(", ")}.`,
    )
    .argument("<in>", INPUT_HELP)
    .argument("<out>", "the file to write")
    .addHelpText(
      "after",
      "\nExamples:\n  lupas convert teapot.bpt teapot.glb --q1 0.4 --q2 0.4\n  lupas convert vase.lupas.json vase.step --unit cm",
    )
    .action(convert);
  return addInputOptions(addWriteOptions(command));
}

async function convert(input: string, output: string, options: InputOptions): Promise<void> {
  const writer = await writerOf(output);
  const reading = await loadInput(input, options);
  const notes = await writeOutput(reading.model, input, output, writer, options);
  tellAbout(input, reading);
  const seams = measureSeams(reading.model, options.heal);
  const gap = seams.largestGap > 0 ? [`the largest gap is ${formatNumber(seams.largestGap, 3)}.`] : [];
  if (seams.advice.length > 0 || seams.insideOut)
    tell(`${input}: ${[...gap, ...seamAdvice(seams)].join(" ")}`);
  process.stdout.write(`${printable(notes)}\n`);
}

/**
 * Writes a model with the options among `flags`, and returns a line that says what was written. A fault in the model
 * is reported under the input's name, and any other under the output's.
 */
export async function writeOutput(
  model: Model,
  input: string,
  output: string,
  writer: Writer,
  flags: Readonly<Record<string, unknown>>,
): Promise<string> {
  const { options, unused } = writeOptionsIn(flags, writer);
  await concerning(output, () => checkWriteOptions(options, writer.options));
  const { chunks, notes } = await concerning(input, () =>
    writer.write(model, { ...options, onProgress: showProgress }),
  );
  await concerning(output, () => writeWhole(output, chunks));
  showProgress(1);
  for (const flag of unused) tell(`${output}: ${flag} has no effect on this format.`);
  return `Wrote ${output}. ${notes.join(" ")}`;
}

/** The writer for a file's extension. Commands ask for it first, so that a wrong name fails before any work. */
export const writerOf = (output: string): Promise<Writer> =>
  concerning(output, () => writerFor(extname(output).slice(1)));
