// The options that plot, table and check share.

import { Argument, type Command, Option } from "commander";
import { checkWhole, LIMITS } from "../basis/arguments.ts";
import { LupasError } from "../basis/errors.ts";
import type { Interval } from "../basis/numbers.ts";
import { familyIn, type OperatorSettings, type Settings } from "../figures/approximation/inputs.ts";
import { intervalArgument, invalid, wholeArgument } from "./arguments.ts";
import { type ChosenFamily, FAMILY_HELP, familyArgument, settingArgument, settingsIn } from "./family.ts";
import { PARAMETERS } from "./shape-options.ts";
import { programOf } from "../basis/language/family.ts";
import { tell } from "./terminal.ts";

/** The parsed flags. There is also one for each parameter of a built-in family, such as `q`. */
export interface OperatorOptions extends Readonly<Record<string, unknown>> {
  readonly interval?: Interval;
  readonly f?: string;
  readonly degrees?: readonly number[];
  readonly points?: number;
  readonly versus?: readonly OperatorSettings[];
}

/** Adds the argument that names a family, and the flags that set its parameters. */
export function addFamilyOptions(command: Command): Command {
  command
    .addArgument(new Argument("<family>", FAMILY_HELP).argParser(familyArgument))
    .option(
      "--set <name=value>",
      "a parameter, as a number or a formula in the degree n; --q 0.5 is short for --set q=0.5",
      settingArgument,
    )
    .option(
      "--interval <a,b>",
      "the interval, for q-gamma, h-bernstein and typed families",
      intervalArgument,
    );
  for (const key of PARAMETERS) command.addOption(new Option(`--${key} <value>`).hideHelp());
  return command;
}

/** Adds the flags that say at which degrees and points errors are taken, and which operators to compare. */
export const addComparisonOptions = (command: Command): Command =>
  command
    .option("--degrees <n,…>", "the degrees of the operator (default: 5,10,20,50)", degreesArgument)
    .option(
      "--points <count>",
      "take the largest error on so many even points, ends included (default: search for it)",
      wholeArgument,
    )
    .option(
      "--versus <family;name=value;…>",
      "another operator to compare with; may be repeated",
      rivalArgument,
    );

function degreesArgument(text: string): number[] {
  const degrees = text.split(",").map(wholeArgument);
  return degrees.every((degree) => degree >= 1 && degree <= LIMITS.operatorDegree)
    ? degrees
    : invalid(`degrees from 1 to ${LIMITS.operatorDegree}`);
}

/** Adds one operator, such as "lupas;q=0.5", to those of earlier --versus flags. */
function rivalArgument(text: string, earlier: readonly OperatorSettings[] = []): OperatorSettings[] {
  const [name, ...settings] = text.split(";");
  return [
    ...earlier,
    operatorFrom(familyArgument(name.trim()), { set: settings.flatMap((each) => settingArgument(each)) }),
  ];
}

/** A family with the parameters and interval that the flags give. Any that it does not have is refused. */
export function operatorFrom({ family, text }: ChosenFamily, options: OperatorOptions): OperatorSettings {
  const flags = PARAMETERS.flatMap((key) =>
    options[key] === undefined ? [] : [[key, String(options[key])] as const],
  );
  const parameters = Object.fromEntries([...flags, ...settingsIn(options.set)]);
  const own = familyIn({ family, text, parameters, interval: [0, 1] });
  const keys = own.parameters.map(({ key }) => key);
  const unknown = Object.keys(parameters).find((key) => !keys.includes(key));
  if (unknown !== undefined)
    throw new LupasError(
      `${unknown} is no parameter of ${own.label}, which has ${keys.join(", ") || "none"}`,
    );
  if (options.interval && !own.hasInterval && !text)
    throw new LupasError(`${own.label} lives on [0, 1], so it takes no --interval`);
  if (options.interval && text && programOf(text).definitions.has("b"))
    tell(
      `${own.label} is taken on [${options.interval.join(", ")}] as its formulas stand, and is not stretched to fit. For Bernstein's operator on any interval, use h-bernstein with h = 0.`,
    );
  return onInterval({ family, text, parameters, interval: [0, 1] }, options.interval);
}

/** In a typed family, a later line for the interval overrides an earlier one. */
const onInterval = (settings: OperatorSettings, interval?: Interval): OperatorSettings =>
  interval
    ? { ...settings, interval, text: settings.text && `${settings.text}\non ${interval.join("..")}` }
    : settings;

/** The degrees that were asked for, or the usual ones. */
export const degreesIn = ({ degrees = [5, 10, 20, 50] }: OperatorOptions): readonly number[] => degrees;

/** The settings of a figure or table of errors, with the optional parts switched off. */
export function approximationFrom(family: ChosenFamily, options: OperatorOptions): Settings {
  const { f = "", points, versus = [], interval } = options;
  if (points !== undefined) checkWhole("--points", points, 2, LIMITS.gridPoints);
  return {
    ...operatorFrom(family, options),
    f,
    degrees: degreesIn(options).join(),
    rivals: versus.map((rival) => onInterval(rival, interval)),
    grid: points,
    largestDegree: Math.max(4, ...degreesIn(options)),
    limit: false,
    error: false,
    convergence: false,
  };
}
