import { Command, Option } from "commander";
import { LupasError, within } from "../basis/errors.ts";
import { evaluateCurve } from "../geometry/evaluate/curve.ts";
import { evaluateSurface } from "../geometry/evaluate/surface.ts";
import { itemAt, surfaceAt, type Model } from "../geometry/model.ts";
import { numbersArgument, wholeArgument } from "./arguments.ts";
import { addInputOptions, INPUT_HELP, loadInput, tellAbout, type InputOptions } from "./input.ts";
import { concerning } from "./terminal.ts";

type EvalOptions = InputOptions & {
  readonly at: number[][];
  readonly patch?: number;
  readonly curve?: number;
};

export function evalCommand(): Command {
  const command = new Command("eval")
    .summary("print points, derivatives and curvatures as JSON")
    .description(
      "Print a JSON array with one entry per --at: {point, du, dv, normal, gaussian, mean} on a patch, {point, derivative, curvature} on a curve.",
    )
    .argument("<in>", INPUT_HELP)
    .requiredOption(
      "--at <u,v>",
      "where to evaluate, or t with --curve; may be repeated",
      (text, earlier: number[][] = []) => [...earlier, numbersArgument(text)],
    )
    .option("--patch <index>", "which patch, from 0 (default: 0)", wholeArgument)
    .addOption(
      new Option("--curve <index>", "evaluate this curve instead of a patch")
        .argParser(wholeArgument)
        .conflicts("patch"),
    )
    .addHelpText(
      "after",
      "\nExamples:\n  lupas eval teapot.bpt --patch 4 --at 0.5,0.5 --at 0,1 --q1 0.5\n  lupas eval arch.lupas.json --curve 0 --at 0.25",
    )
    .action(async (input: string, options: EvalOptions) => {
      const reading = await loadInput(input, options);
      const results = await concerning(input, () =>
        options.at.map((at) => within(`--at ${at.join(",")}`, () => evaluate(reading.model, at, options))),
      );
      tellAbout(input, reading);
      process.stdout.write(`[\n${results.map((result) => `  ${JSON.stringify(result)}`).join(",\n")}\n]\n`);
    });
  return addInputOptions(command);
}

function evaluate(model: Model, at: number[], { patch, curve }: EvalOptions): object {
  if (curve !== undefined) {
    if (at.length !== 1) throw new LupasError("a curve takes one parameter, written with a decimal point");
    const { point, derivative, curvature } = evaluateCurve(itemAt("curve", model.curves, curve), at[0]);
    return { point, derivative, curvature };
  }
  if (at.length !== 2) throw new LupasError("a patch takes two parameters, U,V; for a curve add --curve");
  const { point, du, dv, normal, gaussian, mean } = evaluateSurface(surfaceAt(model, patch), at[0], at[1]);
  return { point, du, dv, normal, gaussian, mean };
}
