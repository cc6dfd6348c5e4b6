// The flags that change a model's bases and leave its control points alone: the family, and each of its parameters.

import { Option, type Command } from "commander";
import { FAMILIES, familyOf, withFamily, withParameters, type Basis } from "../basis/basis.ts";
import { LupasError } from "../basis/errors.ts";
import type { Interval } from "../basis/numbers.ts";
import { isSplineSurface, splinesOf, type Model } from "../geometry/model.ts";
import { intervalArgument, numberArgument } from "./arguments.ts";
import { refuseValue } from "../basis/arguments.ts";
import type { Family } from "../basis/family.ts";
import { typedBasis, isVectorIn } from "../basis/language/family.ts";
import { parseTyped } from "../formats/text/number.ts";
import { FAMILY_HELP, familyArgument, settingArgument, type ChosenFamily, settingsIn } from "./family.ts";

/** The parsed flags, by name. The names come from the families, so no type lists them. */
export type ShapeOptions = Readonly<Record<string, unknown>>;

/** The parameters of the built-in families. Each has a flag of its own, and any other is given by --set. */
export const PARAMETERS = [
  ...new Set(FAMILIES.flatMap(({ parameters }) => parameters.map(({ key }) => key))),
];
/** A flag is for both directions, for u, or for v. */
const SUFFIXES = ["", "1", "2"];

/** `--q` sets both directions, `--q1` only u and `--q2` only v; likewise for the family and every other parameter. */
export function addShapeOptions(command: Command): Command {
  command.optionsGroup("Shape (1 is u and the curves, 2 is v; without a digit, as in --q, all):");
  for (const suffix of SUFFIXES) {
    const family = new Option(`--family${suffix} <name>`, `${FAMILY_HELP}; also --family1 and --family2`);
    const set = new Option(
      `--set${suffix} <name=value>`,
      "a parameter of any family; also --set1 and --set2",
    );
    command.addOption(family.argParser(familyArgument).hideHelp(suffix !== ""));
    command.addOption(set.argParser(settingArgument).hideHelp(suffix !== ""));
  }
  for (const key of [...PARAMETERS, "interval"]) {
    const families = FAMILIES.filter((family) => keysOf(family).includes(key)).map(({ name }) => name);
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

/** Gives the model the bases that the flags ask for. A flag that no basis of it takes is an error, never ignored. */
export function applyShapeOptions(model: Model, options: ShapeOptions): Model {
  const isGiven = (flag: string): boolean => options[flag] !== undefined;
  const used = new Set<string>();
  const reshape = (basis: Basis, suffix: string): Basis => {
    const chosen = (options[`family${suffix}`] ?? options.family) as ChosenFamily | undefined;
    const inFamily = chosen?.text
      ? typedBasis(chosen.text)
      : withFamily(basis, chosen?.family ?? basis.family);
    // A later assignment wins: a flag for one direction over one for both, and a parameter's own flag over --set.
    const fields: Record<string, number | readonly number[]> = {};
    for (const flag of ["set", `set${suffix}`])
      for (const [key, text] of settingsIn(options[flag])) {
        if (!familyOf(inFamily).parameters.some((each) => each.key === key)) continue;
        fields[key] = valueOfSetting(inFamily, key, text);
        used.add(`${flag} ${key}`);
      }
    for (const key of keysOf(familyOf(inFamily))) {
      for (const flag of [key, key + suffix].filter(isGiven)) {
        fields[key] = options[flag] as number | Interval;
        used.add(flag);
      }
    }
    return withParameters(inFamily, fields);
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
  const settings = SUFFIXES.flatMap((suffix) =>
    settingsIn(options[`set${suffix}`]).map(([key]) => `set${suffix} ${key}`),
  );
  const unused = [...flags.filter(isGiven), ...settings].find((flag) => !used.has(flag));
  if (unused === undefined) return reshaped;
  const basis = reshaped[/^\S*2\b/.test(unused) ? "v" : "u"];
  const family = basis.family === "formula" ? familyOf(basis).label : basis.family;
  throw new LupasError(
    `--${unused} is no parameter of the family ${family}; choose one that has it with --family`,
  );
}

/** The fields of a basis of this family that a flag can set. */
function keysOf({ parameters, hasInterval }: Family<Basis>): string[] {
  return [
    ...parameters.map(({ key }) => key).filter((key) => PARAMETERS.includes(key)),
    ...(hasInterval ? ["interval"] : []),
  ];
}

/** The value of a --set. A typed family may declare a parameter as a list of numbers. */
function valueOfSetting(basis: Basis, key: string, text: string): number | number[] {
  const isVector = basis.family === "formula" && isVectorIn(basis.text, key);
  const values = (isVector ? text.split(",") : [text]).map(
    (entry) => parseTyped(entry) ?? refuseValue(key, "a finite number", entry),
  );
  return values.length > 1 ? values : values[0];
}
