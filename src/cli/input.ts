// Reads a command's input, and applies the options that repair or reshape it. It also adds to a refusal the flag that
// answers it, which the library cannot know.

import { Option, type Command } from "commander";
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { LIMITS } from "../basis/arguments.ts";
import { LupasError } from "../basis/errors.ts";
import { readableLength, READERS, type Reading, readModel } from "../formats/read-model.ts";
import {
  AmbiguousMeaningError,
  AmbiguousSizeError,
  MEANINGS,
  type ReadOptions,
} from "../formats/read/reader.ts";
import { checkModel, hasNegativeBasis, HULL_NOTICE } from "../geometry/check.ts";
import type { Remedy } from "../geometry/seams/advice.ts";
import { align } from "../geometry/seams/align.ts";
import { describeHealing, heal } from "../geometry/seams/heal.ts";
import { INSIDE_OUT_NOTICE } from "../geometry/seams/orient.ts";
import type { SeamFindings } from "../geometry/seams/report.ts";
import { sizeArgument } from "./arguments.ts";
import { addShapeOptions, applyShapeOptions, type ShapeOptions } from "./shape-options.ts";
import { concerning, tell } from "./terminal.ts";
import { rebuildNets, describeRebuilding } from "../fitting/rebuild.ts";
import type { Model } from "../geometry/model.ts";
import { splitSplines } from "../geometry/operations/edit-splines.ts";
import { counted } from "../basis/phrases.ts";
import { flatOpenings, withFacesCapped } from "../geometry/seams/caps.ts";

/** The flags that change the model after it is read. */
interface Changes {
  readonly align?: boolean;
  readonly heal?: boolean;
  readonly rebuild?: readonly [number, number];
  readonly split?: boolean;
  readonly cap?: boolean;
}

export type InputOptions = ReadOptions & ShapeOptions & Changes;

export const INPUT_HELP = "a model, a control net or an exported glTF; - for standard input";

/** The options that every command takes for its input. */
export function addInputOptions(command: Command): Command {
  command
    .optionsGroup("Input:")
    .addOption(
      new Option("--format <name>", "the input's format, if its content misleads").choices(
        READERS.map(({ name }) => name),
      ),
    )
    .addOption(new Option("--as <meaning>", "what a table of numbers is").choices(MEANINGS))
    .option("--size <RxC>", "a table's grid: R rows of C points", sizeArgument)
    .addOption(new Option("--up <axis>", "the axis that points up").choices(["y", "z"]))
    .option("--splines", "keep a file's B-splines up to cubic as Lupaş splines, with their own nets")
    .option(
      "--rebuild <MxN>",
      "replace each spline surface, and patches of degree 3 or more, by the nearest cubic spline of M × N points",
      sizeArgument,
    )
    .option("--split", "split splines into patches of the same shape, before the other options apply")
    .option("--cap", "fill every flat opening with a flat face")
    .option("--heal", "make seams edge to edge, before the shape options apply")
    .option("--align", "turn patches so that seams agree and normals face outwards");
  return addShapeOptions(command);
}

/** Reads a file, or standard input for "-", and applies the options to it. */
export function loadInput(file: string, options: InputOptions): Promise<Reading> {
  return concerning(file, async () => {
    const bytes = await readBytes(file);
    // Rebuilding works on whole surfaces, so it keeps a file's splines.
    const splines = options.splines ?? options.rebuild !== undefined;
    const reading = withFlagHints(() => readModel(bytes, { ...options, splines }));
    if (options.as && !reading.as)
      throw new LupasError(`--as is for tables of numbers, and this was read as ${reading.format}`);
    if (options.size && !reading.size)
      throw new LupasError(`--size is for tables of points, and this was read as ${reading.format}`);
    const { model, notes } = withFlagHints(() => changed(reading.model, options));
    return {
      ...reading,
      model,
      assumptions: [...reading.assumptions, ...notes],
      warnings: [...reading.warnings, ...(hasNegativeBasis(model) ? [HULL_NOTICE] : [])],
    };
  });
}

/**
 * Prints what was assumed and any warnings. Call it once the command has succeeded, so that a failure stays one line.
 */
export function tellAbout(
  file: string,
  { assumptions, warnings }: Pick<Reading, "assumptions" | "warnings">,
): void {
  if (assumptions.length > 0) tell(`${file}: ${assumptions.join(" ")}`);
  for (const warning of warnings) tell(`${file}: ${warning}`);
}

/** What keeps the shape is done at the file's own parameters, and then the shape options apply. */
function changed(given: Model, options: InputOptions): { model: Model; notes: string[] } {
  const notes: string[] = [];
  let model = given;
  if (options.rebuild) {
    const rebuilding = rebuildNets(model, options.rebuild);
    notes.push(describeRebuilding(rebuilding, options.rebuild));
    model = rebuilding.model;
  }
  if (options.split) model = splitSplines(model);
  if (options.heal) {
    const healing = heal(model);
    notes.push(describeHealing(model, healing));
    model = healing.model;
  }
  if (options.cap) {
    const openings = flatOpenings(model);
    notes.push(
      openings.length > 0
        ? `Capped ${counted(openings.length, "flat opening")}.`
        : "It has no flat opening to cap.",
    );
    model = withFacesCapped(model, openings);
  }
  return { model: checkModel(applyShapeOptions(options.align ? align(model) : model, options)), notes };
}

function withFlagHints<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof LupasError)) throw error;
    throw new LupasError(error.message + flagHintFor(error), { cause: error });
  }
}

/** The flags or the command that answer a refusal. */
function flagHintFor(error: LupasError): string {
  const fit = error.code === "looks-like-data" ? " (lupas fit)" : "";
  if (error.code === "needs-patches") return " (--split)";
  if (error instanceof AmbiguousMeaningError)
    return `; say so with ${error.choices.map((choice) => `--as ${choice}`).join(" or ")}`;
  if (error instanceof AmbiguousSizeError)
    return `${fit ? `${fit}, or else` : ";"} choose one, such as --size ${error.sizes[0].join("x")}`;
  return fit;
}

/** Reads a file, or standard input for "-", and stops once it is past the limit on a file's size. */
export async function readBytes(file: string): Promise<Uint8Array> {
  const size = file === "-" ? 0 : (await stat(file)).size;
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of (file === "-"
    ? process.stdin
    : createReadStream(file, { highWaterMark: 2 ** 20 })) as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    length += chunk.length;
    // Refuses a large file at its first bytes, and an endless pipe at the limit.
    readableLength(Math.max(size, length), chunks[0]);
    if (length > LIMITS.fileBytes) break;
  }
  return Buffer.concat(chunks);
}

const REMEDY_FLAGS: Record<Remedy, string> = {
  heal: "--heal",
  align: "--align",
  link: "the same parameters in u and v, as --q gives",
  lupas: "--family lupas",
  reset: "--p 1 --q 1",
};

/** What is wrong with the seams, and which flag helps. */
export function seamAdvice({ advice, remedy, insideOut }: SeamFindings): string[] {
  return [
    ...advice,
    ...(remedy ? [`Try ${REMEDY_FLAGS[remedy]}.`] : []),
    ...(insideOut ? [`${INSIDE_OUT_NOTICE} --align turns them outwards.`] : []),
  ];
}
