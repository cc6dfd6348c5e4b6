// `lupas eval` evaluates a model at parameters (--at), or finds its height over places (--xy and --x).

import { Command, Option } from "commander";
import { LupasError, within } from "../basis/errors.ts";
import { evaluateCurve, type CurvePoint } from "../geometry/evaluate/curve.ts";
import { evaluateSurface, type SurfacePoint } from "../geometry/evaluate/surface.ts";
import { itemAt, surfaceAt, type Model } from "../geometry/model.ts";
import { numberArgument, numbersArgument, wholeArgument } from "./arguments.ts";
import { addInputOptions, INPUT_HELP, loadInput, tellAbout, type InputOptions } from "./input.ts";
import { concerning, tell } from "./terminal.ts";
import { heightAt, type SurfaceHeight } from "../geometry/evaluate/height.ts";
import type { Vec3 } from "../geometry/vector.ts";
import { inSpans } from "../geometry/spans.ts";

type EvalOptions = InputOptions & {
  readonly at?: number[][];
  readonly xy?: number[][];
  readonly x?: number[];
  readonly patch?: number;
  readonly curve?: number;
};

/** Declares `lupas eval`. */
export function evalCommand(): Command {
  const command = new Command("eval")
    .summary("print points, derivatives and curvatures as JSON")
    .description(
      "Print a JSON array with one entry per --at: {point, du, dv, normal, gaussian, mean} on a patch, {point, derivative, curvature} on a curve. With --xy or --x, each entry is the {point, slope, …} at that place, or null outside the model.",
    )
    .argument("<in>", INPUT_HELP)
    .option(
      "--at <u,v>",
      "where to evaluate, or t with --curve; may be repeated",
      (text, earlier: number[][] = []) => [...earlier, numbersArgument(text)],
    )
    .addOption(
      new Option("--xy <x,y>", "instead: the height of the surface over this place; may be repeated")
        .argParser((text, earlier: number[][] = []) => [...earlier, numbersArgument(text)])
        .conflicts(["at", "x", "patch", "curve"]),
    )
    .addOption(
      new Option("--x <x>", "instead: the height of the curves at this x; may be repeated")
        .argParser((text, earlier: number[] = []) => [...earlier, numberArgument(text)])
        .conflicts(["at", "patch", "curve"]),
    )
    .option("--patch <index>", "which patch, from 0 (default: 0)", wholeArgument)
    .addOption(
      new Option("--curve <index>", "evaluate this curve instead of a patch")
        .argParser(wholeArgument)
        .conflicts("patch"),
    )
    .addHelpText(
      "after",
      "\nExamples:\n  lupas eval teapot.bpt --patch 4 --at 0.5,0.5 --at 0,1 --q1 0.5\n  lupas eval arch.lupas.json --curve 0 --at 0.25\n  lupas eval terrain.lupas.json --xy 120,45",
    )
    .action(printValues);
  return addInputOptions(command);
}

async function printValues(input: string, options: EvalOptions): Promise<void> {
  const { at = [], xy = [], x = [] } = options;
  if (at.length + xy.length + x.length === 0)
    throw new LupasError("say where to evaluate, with --at, --xy or --x");
  const reading = await loadInput(input, options);
  // The spans of splines are numbered after the patches and curves, so that --patch and --curve reach them too.
  const model = inSpans(reading.model);
  const results = await concerning(input, () => [
    ...at.map((place) => within(`--at ${place.join(",")}`, () => evaluate(model, place, options))),
    ...xy.map((place) => within(`--xy ${place.join(",")}`, () => heightOver(model, place))),
    ...x.map((place) => within(`--x ${place}`, () => heightAt(model, place))),
  ]);
  if (results.some((result) => result && "below" in result && result.below.length > 0))
    tell(
      `${input}: it passes over a place more than once. The point is the highest, and "below" has the other heights.`,
    );
  tellAbout(input, reading);
  process.stdout.write(`[\n${results.map((result) => `  ${JSON.stringify(result)}`).join(",\n")}\n]\n`);
}

function heightOver(model: Model, place: readonly number[]): SurfaceHeight | null {
  if (place.length !== 2) throw new LupasError("a place is two numbers, X,Y, written with decimal points");
  return heightAt(model, place[0], place[1]);
}

function evaluate(
  model: Model,
  at: number[],
  { patch, curve }: EvalOptions,
): { point: Vec3 } & Partial<SurfacePoint & CurvePoint> {
  if (curve !== undefined) {
    if (at.length !== 1) throw new LupasError("a curve takes one parameter, written with a decimal point");
    const { point, derivative, curvature } = evaluateCurve(itemAt("curve", model.curves, curve), at[0]);
    return { point, derivative, curvature };
  }
  if (at.length !== 2) throw new LupasError("a patch takes two parameters, U,V; for a curve add --curve");
  const { point, du, dv, normal, gaussian, mean } = evaluateSurface(surfaceAt(model, patch), at[0], at[1]);
  return { point, du, dv, normal, gaussian, mean };
}
