// `lupas plot` writes a figure of a family's basis, or with --f of how its operator approximates a function.

import { Command, Option } from "commander";
import { extname } from "node:path";
import { checkChoice, checkWhole, LIMITS } from "../basis/arguments.ts";
import { LupasError } from "../basis/errors.ts";
import { approximationFigure } from "../figures/approximation/approximation-figure.ts";
import { namedOperatorOf } from "../figures/approximation/inputs.ts";
import { basisFigure } from "../figures/basis/basis-figure.ts";
import type { Figure } from "../figures/flat/figure.ts";
import { type PrintSize, USUAL_TYPE_SIZE } from "../figures/print.ts";
import { FIGURE_FORMATS, type FigureFormat, writeFigure } from "../formats/write/figure-files.ts";
import { numberArgument, numbersArgument, wholeArgument } from "./arguments.ts";
import { USUAL_DEGREE, usualDegreeOf, type ChosenFamily } from "./family.ts";
import {
  addComparisonOptions,
  addFamilyOptions,
  approximationFrom,
  operatorFrom,
  type OperatorOptions,
} from "./operator-options.ts";
import { writeWhole } from "./output.ts";
import { concerning, printable } from "./terminal.ts";

interface PlotOptions extends OperatorOptions, PrintSize {
  readonly degree?: number;
  readonly weights?: readonly number[];
  readonly derivative?: string;
  readonly show?: string;
}

/** What --show can add to each kind of figure. Each name is also a switch in that figure's settings. */
const PARTS = { basis: ["classical", "logit"], operator: ["error", "convergence", "moments", "limit"] };

/** Declares `lupas plot`. */
export function plotCommand(): Command {
  const command = addFamilyOptions(new Command("plot"))
    .summary("draw a basis or an operator as SVG, PDF, pgfplots or CSV")
    .description(
      "Draw a family's basis, or with --f its operator. OUT's extension picks the format: .svg, .pdf, .tex or .csv.",
    )
    .argument("<out>", "the file to write")
    .option("--f <formula>", "draw the operator of this function of x")
    .addOption(
      new Option("--degree <n>", `the degree (default: ${USUAL_DEGREE})`)
        .argParser(wholeArgument)
        .conflicts("degrees"),
    )
    .addOption(
      new Option("--weights <w,…>", "weights for the basis").argParser(numbersArgument).conflicts("f"),
    )
    .addOption(
      new Option("--derivative <order>", "draw this derivative of the basis")
        .choices(["1", "2"])
        .conflicts("f"),
    )
    .option(
      "--show <parts>",
      `any of ${PARTS.basis.join(", ")}; with --f, any of ${PARTS.operator.join(", ")}, or none (default: error,convergence)`,
    )
    .option("--width <cm>", "the figure's width in centimetres", numberArgument)
    .option("--type-size <points>", `the size of its letters (default: ${USUAL_TYPE_SIZE})`, numberArgument)
    .addHelpText(
      "after",
      '\nExamples:\n  lupas plot lupas basis.pdf --q 0.5 --degree 5 --width 8.5\n  lupas plot szasz operator.tex --f "sin(3x)" --degrees 5,20,80',
    )
    .action(plot);
  return addComparisonOptions(command);
}

async function plot(family: ChosenFamily, output: string, options: PlotOptions): Promise<void> {
  const format = extname(output).slice(1).toLowerCase();
  await concerning(output, () => checkChoice("the extension", format, FIGURE_FORMATS));
  const { chunks, notes } = await writeFigure(figureOf(family, options), format as FigureFormat, options);
  await concerning(output, () => writeWhole(output, chunks));
  process.stdout.write(`${printable([`Wrote ${output}.`, ...notes].join(" "))}\n`);
}

function figureOf(family: ChosenFamily, options: PlotOptions): Figure {
  const { f, weights, derivative, show = f === undefined ? "none" : "error,convergence" } = options;
  const parts = show === "none" ? [] : show.split(",").map((part) => part.trim());
  for (const part of parts)
    checkChoice("each part to show", part, f === undefined ? PARTS.basis : PARTS.operator);
  const shown = Object.fromEntries(parts.map((part) => [part, true]));
  const degrees = options.degree === undefined ? options.degrees : [options.degree];
  if (f !== undefined)
    return approximationFigure({ ...approximationFrom(family, { ...options, degrees }), ...shown });
  if (options.versus || options.points || (degrees?.length ?? 0) > 1)
    throw new LupasError("--versus, --points and several degrees are for an operator, so they need --f");
  const degree = degrees?.[0] ?? (weights ? weights.length - 1 : usualDegreeOf(family));
  checkWhole("the degree", degree, 1, LIMITS.degree);
  const basis = namedOperatorOf(operatorFrom(family, options)).at(degree);
  return basisFigure({
    basis,
    degree,
    weights,
    derivative: derivative ? (Number(derivative) as 1 | 2) : undefined,
    ...shown,
  });
}
