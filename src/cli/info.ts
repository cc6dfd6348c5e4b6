// `lupas info` gathers the facts about a model once, and prints them as JSON or as labelled rows.

import { Command } from "commander";
import { describeBasis } from "../basis/basis.ts";
import { formatCount, formatNumber } from "../basis/phrases.ts";
import type { Reading } from "../formats/read-model.ts";
import { capsOf, degreeOf, isSplineSurface, modelBounds, splinesOf } from "../geometry/model.ts";
import { describeClosure, measureSeams, measuresOf, type SeamFindings } from "../geometry/seams/report.ts";
import { isFlipped } from "../geometry/seams/topology.ts";
import { unitOf } from "../geometry/units.ts";
import type { Vec3 } from "../geometry/vector.ts";
import { addInputOptions, INPUT_HELP, type InputOptions, loadInput, seamAdvice } from "./input.ts";
import { printable } from "./terminal.ts";

/** Declares `lupas info`. */
export function infoCommand(): Command {
  const command = new Command("info")
    .summary("describe a model: bases, patches, bounds, seams, area and volume")
    .description(
      "Describe a model, what was assumed in reading it, and any seams that are open at its parameters.",
    )
    .argument("<in>", INPUT_HELP)
    .option("--json", "print JSON")
    .addHelpText(
      "after",
      "\nExamples:\n  lupas info gumbo.bpt --q1 0.3\n  lupas info points.csv --size 3x4 --json",
    )
    .action(async (input: string, options: InputOptions & { readonly json?: boolean }) => {
      const reading = await loadInput(input, options);
      const seams = measureSeams(reading.model, options.heal);
      const facts = factsOf(reading, seams);
      process.stdout.write(`${options.json ? JSON.stringify(facts, null, 2) : describe(facts, seams)}\n`);
    });
  return addInputOptions(command);
}

/** The object that --json prints. */
function factsOf({ model, format, assumptions, warnings }: Reading, findings: SeamFindings) {
  const { seams, open, largestGap, advice, freeEdges, closed, insideOut } = findings;
  return {
    name: model.name ?? null,
    format,
    up: model.up,
    unit: unitOf(model) ?? null,
    u: model.u,
    v: model.v,
    patches: model.patches.length,
    curves: model.curves.length,
    caps: capsOf(model).length,
    splines: splinesOf(model).map((spline) => ({
      points: isSplineSurface(spline)
        ? [spline.points.length, spline.points[0].length]
        : [spline.points.length],
      degrees: isSplineSurface(spline) ? [spline.u.degree, spline.v.degree] : [spline.u.degree],
    })),
    degrees: [...new Set(model.patches.map((patch) => `${degreeOf(patch, "u")}x${degreeOf(patch, "v")}`))],
    bounds: modelBounds(model),
    seams: { count: seams.length, open, largestGap, flipped: seams.filter(isFlipped).length, advice },
    freeEdges: freeEdges.length,
    closed,
    insideOut,
    ...measuresOf(model),
    assumptions,
    warnings,
  };
}

/** The facts as text. A row without lines is left out. */
function describe(facts: ReturnType<typeof factsOf>, findings: SeamFindings): string {
  const { flipped } = findings;
  const hasSurfaces = facts.patches > 0 || facts.splines.some(({ points }) => points.length === 2);
  const corner = (point: Vec3): string => `(${point.map((value) => formatNumber(value, 8)).join(", ")})`;
  const rows: Record<string, readonly string[]> = {
    Name: facts.name === null ? [] : [facts.name],
    Format: [facts.format],
    Patches: [
      formatCount(facts.patches) + (facts.patches > 0 ? `, of degree ${facts.degrees.join(", ")}` : ""),
    ],
    Splines: facts.splines.length > 0 ? [describeSplines(facts.splines)] : [],
    Caps: facts.caps > 0 ? [formatCount(facts.caps)] : [],
    Curves: [formatCount(facts.curves)],
    u: [describeBasis(facts.u)],
    v: [describeBasis(facts.v)],
    Unit: facts.unit ? [facts.unit] : [],
    Bounds: [`${corner(facts.bounds.min)} to ${corner(facts.bounds.max)}, ${facts.up} up`],
    Seams: [
      describeSeams(facts.seams),
      ...seamAdvice(findings),
      ...(flipped > 0
        ? [`Across ${formatCount(flipped)} of them the normals face opposite ways: align the patches.`]
        : []),
    ],
    Surface: hasSurfaces ? [describeClosure(findings)] : [],
    Area: hasSurfaces ? [formatNumber(facts.area, 8)] : [],
    Volume: facts.volume === null ? [] : [formatNumber(facts.volume, 8)],
    Assumed: facts.assumptions,
    Warnings: facts.warnings,
  };
  return Object.entries(rows)
    .flatMap(([label, lines]) => lines.map((line, k) => (k === 0 ? label : "").padEnd(10) + printable(line)))
    .join("\n");
}

function describeSeams({ count, open, largestGap }: ReturnType<typeof factsOf>["seams"]): string {
  if (count === 0) return "none";
  if (open === 0) return `${formatCount(count)}, all closed`;
  return `${formatCount(count)}, ${formatCount(open)} open; largest gap ${formatNumber(largestGap)}`;
}

/** The first few sizes say enough of a model with many. */
const MOST_SIZES = 6;

function describeSplines(splines: readonly { points: readonly number[] }[]): string {
  const sizes = [...new Set(splines.map(({ points }) => points.join("x")))];
  return `${formatCount(splines.length)}, of ${sizes.slice(0, MOST_SIZES).join(", ")}${sizes.length > MOST_SIZES ? ", …" : ""} points`;
}
