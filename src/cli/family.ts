// A family and its parameters, as arguments.

import { InvalidArgumentError } from "commander";
import { readFileSync, statSync } from "node:fs";
import { type Basis, FAMILIES } from "../basis/basis.ts";
import { CATALOGUE } from "../basis/language/catalogue.ts";
import { programOf, typedBasis } from "../basis/language/family.ts";
import { LONGEST_FAMILY } from "../basis/language/parse.ts";
import { decode, encodingNote } from "../formats/text/decode.ts";
import { invalid } from "./arguments.ts";
import { causeOf, tell } from "./terminal.ts";
import { clamp } from "../basis/numbers.ts";

export const FAMILY_HELP = `${FAMILIES.map(({ name }) => name).join(", ")}, a name from the catalogue, or a .family file`;

/** A family as the user named it, without its parameters. */
export interface ChosenFamily {
  readonly family: Basis["family"];
  /** Its definition, if it comes from the catalogue or from a file. */
  readonly text?: string;
}

/** Looks a name up among the built-in families, then in the catalogue, and then as a file. */
export function familyArgument(name: string): ChosenFamily {
  const builtIn = FAMILIES.find((family) => family.name === name);
  if (builtIn) return { family: builtIn.name };
  const size = CATALOGUE.has(name) ? 0 : statSync(name, { throwIfNoEntry: false })?.size;
  if (size === undefined)
    throw new InvalidArgumentError(
      `Allowed choices are ${[...FAMILIES.map((family) => family.name), ...CATALOGUE.keys()].join(", ")}, or a .family file that exists.`,
    );
  // UTF-32 takes four bytes for a character.
  if (size > 4 * (LONGEST_FAMILY + 1)) invalid(`a family of at most ${LONGEST_FAMILY} characters`);
  try {
    return typedBasis(CATALOGUE.get(name) ?? textOfFile(name));
  } catch (error) {
    throw new InvalidArgumentError(`${causeOf(error)}.`);
  }
}

function textOfFile(file: string): string {
  const { text, guessedEncoding } = decode(readFileSync(file));
  if (guessedEncoding) tell(`${file}: ${encodingNote(guessedEncoding)}`);
  return text;
}

type Settings = readonly (readonly [name: string, value: string])[];

/** Adds one `name=value` to those of earlier --set flags. The value stays text, since it may be a formula. */
export function settingArgument(text: string, earlier: Settings = []): Settings {
  const [, name, value] =
    /^\s*([^=\s]+)\s*=(.+)$/.exec(text) ?? invalid("a parameter and its value, such as λ=0.5");
  return [...earlier, [name.normalize("NFKC"), value]];
}

/** What `settingArgument` has collected for a flag, which is nothing if it was not given. */
export const settingsIn = (option: unknown): Settings => (option ?? []) as Settings;

export const USUAL_DEGREE = 5;

/** The degree nearest to the usual one at which the family exists. */
export const usualDegreeOf = ({ text }: ChosenFamily): number =>
  text ? clamp(USUAL_DEGREE, ...programOf(text).degrees) : USUAL_DEGREE;
