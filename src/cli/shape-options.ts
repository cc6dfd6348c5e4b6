import { Option, type Command } from "commander";
import { FAMILIES, familyNamed, withFamily, withParameters, type Basis } from "../basis/basis.ts";
import { LupasError } from "../basis/errors.ts";
import type { Interval } from "../basis/numbers.ts";
import { isSplineSurface, splinesOf, type Model } from "../geometry/model.ts";
import { intervalArgument, numberArgument } from "./arguments.ts";

export type ShapeOptions = Readonly<Record<string, unknown>>;

const PARAMETERS = [...new Set(FAMILIES.flatMap(({ parameters }) => parameters.map(({ key }) => key)))];
const SUFFIXES = ["", "1", "2"];

/** `--q` sets both directions, `--q1` only u and `--q2` only v; likewise for the family and every other parameter. */
export function addShapeOptions(command: Command): Command {
  command.optionsGroup("Shape (1 is u and the curves, 2 is v; without a digit, as in --q, all):");
  for (const suffix of SUFFIXES) {
    const option = new Option(`--family${suffix} <name>`, "the basis family; also --family1 and --family2");
    command.addOption(option.choices(FAMILIES.map(({ name }) => name)).hideHelp(suffix !== ""));
  }
  for (const key of [...PARAMETERS, "interval"]) {
    const families = FAMILIES.map(({ name }) => name).filter((name) => keysOf(name).includes(key));
    for (const suffix of SUFFIXES) {
      const description = `${key} in ${suffix === "1" ? "u" : "v"}, for ${families.join(", ")}`;
      const option =
        key === "interval"
          ? new Option(`--${key}${suffix} <a,b>`, description).argParser(intervalArgument)
          : new Option(`--${key}${suffix} <number>`, description).argParser(numberArgument);
      command.addOption(option.hideHelp(suffix === ""));
    }
  }
  return command;
}

/** A flag that no basis of the model takes is an error, never ignored. */
export function applyShapeOptions(model: Model, options: ShapeOptions): Model {
  const isGiven = (flag: string): boolean => options[flag] !== undefined;
  const used = new Set<string>();
  const reshape = (basis: Basis, suffix: string): Basis => {
    const moved = withFamily(basis, String(options[`family${suffix}`] ?? options.family ?? basis.family));
    const fields: Record<string, number | Interval> = {};
    for (const key of keysOf(moved.family)) {
      for (const flag of [key, key + suffix].filter(isGiven)) {
        fields[key] = options[flag] as number | Interval;
        used.add(flag);
      }
    }
    return withParameters(moved, fields);
  };
  const reshaped = {
    ...model,
    u: reshape(model.u, "1"),
    v: reshape(model.v, "2"),
    curves: model.curves.map((curve) => ({ ...curve, basis: reshape(curve.basis, "1") })),
    ...(splinesOf(model).length > 0 && {
      splines: splinesOf(model).map((spline) =>
        !isSplineSurface(spline) && spline.basis ? { ...spline, basis: reshape(spline.basis, "1") } : spline,
      ),
    }),
  };
  const flags = [...PARAMETERS, "interval"].flatMap((key) => SUFFIXES.map((suffix) => key + suffix));
  const idle = flags.find((flag) => isGiven(flag) && !used.has(flag));
  if (idle === undefined) return reshaped;
  const { family } = reshaped[idle.endsWith("2") ? "v" : "u"];
  throw new LupasError(
    `--${idle} is no parameter of the family ${family}; choose one that has it with --family`,
  );
}

/** The fields of a basis of this family that a flag can set. */
function keysOf(family: string): string[] {
  const { parameters, hasInterval } = familyNamed(family);
  return [...parameters.map(({ key }) => key), ...(hasInterval ? ["interval"] : [])];
}
