// The output flags. They are made from the options that the writers declare, so a new option needs no code here.

import { InvalidArgumentError, Option, type Command } from "commander";
import { WRITE_OPTIONS, WRITERS } from "../formats/write-model.ts";
import type { WriteOption, WriteOptions } from "../formats/write/options.ts";
import type { Sweep } from "../formats/write/sweep.ts";
import type { Writer } from "../formats/write/writer.ts";
import { intervalArgument, invalid, numberArgument, numbersArgument, wholeArgument } from "./arguments.ts";

/** The analyses that a flag can name. */
const FIELDS = ["gaussian", "mean", "distance"] as const;

/** A flag for each option that a writer declares. */
export function addWriteOptions(command: Command): Command {
  command.optionsGroup("Output:");
  for (const option of WRITE_OPTIONS) command.addOption(flagFor(option).conflicts(option.insteadOf ?? []));
  return command;
}

/** The options among a command's parsed flags, and the flags that were given but mean nothing to this writer. */
export function writeOptionsIn(
  flags: Readonly<Record<string, unknown>>,
  writer: Writer,
): { options: WriteOptions; unused: string[] } {
  const given = WRITE_OPTIONS.filter(({ key }) => flags[key] !== undefined);
  return {
    options: Object.fromEntries(
      given.map(({ key, kind }) => [key, kind === "field" ? { kind: flags[key] } : flags[key]]),
    ),
    unused: given.filter((option) => !writer.options.includes(option)).map(flagName),
  };
}

/** Turns a key such as `toUp` into `--to-up`. */
const flagName = ({ key }: WriteOption): string => `--${key.replace(/[A-Z]/g, "-$&").toLowerCase()}`;

function flagFor(option: WriteOption): Option {
  const formats = WRITERS.filter(({ options }) => options.includes(option)).map(({ name }) => name);
  const help = `${formats.join(", ")}: ${option.help}${option.otherwise ? ` (default: ${option.otherwise})` : ""}`;
  const taking = (value: string): Option => new Option(`${flagName(option)} <${value}>`, help);
  switch (option.kind) {
    case "amount":
      return taking("number").argParser(numberArgument);
    case "length":
      return taking("distance").argParser(numberArgument);
    case "count":
    case "isolines":
      return taking("count").argParser(wholeArgument);
    case "choice":
      return taking(option.key === "toUp" ? "axis" : option.key).choices(option.choices);
    case "field":
      return taking("analysis").choices(FIELDS);
    case "variations":
      return taking("parameter=values").argParser(variationArgument);
    case "parts":
      return taking("parts").argParser((text) => partsArgument(text, option.parts));
    case "angles":
      return taking("round,up").argParser(intervalArgument);
    case "sweep":
      return taking("parameter=from,to").argParser(sweepArgument);
  }
}

function partsArgument(text: string, allowed: readonly string[]): string[] {
  if (text === "none") return [];
  const parts = text.split(",").map((part) => part.trim());
  if (!parts.every((part) => allowed.includes(part))) invalid(`some of ${allowed.join(", ")}, or none`);
  return parts;
}

/** In q1=1,0.1, the last digit of the name gives the direction. */
function sweepArgument(text: string): Sweep {
  const [, parameter, digit, range] = /^(\p{L}[\p{L}\d_]*)([12])=(.*)$/u.exec(text) ?? [];
  if (!parameter)
    throw new InvalidArgumentError(
      "Expected a parameter, then 1 for u or 2 for v, and two values, such as q1=1,0.1.",
    );
  const [from, to] = intervalArgument(range);
  return { direction: digit === "1" ? "u" : "v", parameter, from, to };
}

function variationArgument(text: string, earlier: WriteOptions["vary"] = {}): WriteOptions["vary"] {
  const [, name, values] =
    /^\s*(\p{L}[\p{L}\d_]*)\s*=(.*)$/u.exec(text) ??
    invalid("a parameter and its values, such as q1=1,0.5,0.1");
  if (Object.hasOwn(earlier, name)) invalid(`a parameter other than ${name}, which varies already`);
  return { ...earlier, [name]: numbersArgument(values) };
}
