// The commands that put a family, typed in the family language, into the Basis and Approximation views.

import type { Basis } from "../../basis/basis.ts";
import { LupasError, within } from "../../basis/errors.ts";
import { instanceOf, programOf, typedBasis } from "../../basis/language/family.ts";
import { between, clamp } from "../../basis/numbers.ts";
import { LIMITS } from "../../basis/arguments.ts";
import { decode, encodingNote } from "../../formats/text/decode.ts";
import { changeSettings } from "../state/history.ts";
import { getState, setState } from "../state/store.ts";

/** What the editor first shows. */
export const STARTING_FAMILY = `name My basis
param a = 0.5 in 0..1
from n = 2
w(n,k,t) = (1-t) bern(n-2,k,t) + t bern(n-2,k-2,t)
b(n,k,t) = a bern(n,k,t) + (1-a) w(n,k,t)
claim L(t) = x`;

/** The parameters whose line of text is as it was, and so keep the value that their slider has. */
function unchangedParameters(before: string | undefined, after: string): string[] {
  const startsIn = (text: string): string[] =>
    programOf(text).parameters.map(({ name, start, indices }) => `${name} ${start} ${Boolean(indices)}`);
  const isSameFamily = before !== undefined && programOf(before).name === programOf(after).name;
  return startsIn(after).flatMap((start) =>
    isSameFamily && startsIn(before).includes(start) ? start.split(" ")[0] : [],
  );
}

const pick = <Value>(
  names: readonly string[],
  values: Readonly<Record<string, Value>> = {},
): Record<string, Value> =>
  Object.fromEntries(Object.entries(values).filter(([name]) => names.includes(name)));

/** Shows a text in the Basis view, or throws if it cannot be drawn. */
export function typeBasis(text: string): void {
  const settings = getState().work.figures.basis;
  const before = settings.basis.family === "formula" ? settings.basis : undefined;
  const basis = typedBasis(text, pick(unchangedParameters(before?.text, text), before?.values));
  const degree = clamp(settings.degree, ...programOf(text).degrees);
  if (degree > LIMITS.degree) throw new LupasError(`a basis is drawn up to degree ${LIMITS.degree}`);
  const instance = instanceOf(basis, degree);
  // Some mistakes show only when the text is evaluated, and must be found before it replaces a working one.
  for (const share of [0, 0.3, 1]) instance.values(between(instance.interval, share));
  changeSettings("basis", {
    basis,
    degree,
    weights: degree === settings.degree ? settings.weights : undefined,
  });
}

/** Shows a text in the Approximation view, or throws if it cannot be read. */
export function typeOperator(text: string): void {
  const settings = getState().work.figures.approximation;
  const parameters = pick(
    unchangedParameters(settings.family === "formula" ? settings.text : undefined, text),
    settings.parameters,
  );
  const listed = settings.degrees.match(/\d+/g)?.map(Number) ?? [];
  const possible = listed.map((degree) => clamp(degree, ...programOf(text).degrees));
  const degrees = String(possible) === String(listed) ? settings.degrees : [...new Set(possible)].join(", ");
  changeSettings("approximation", { family: "formula", text, parameters, degrees, variables: 1 });
}

/** Opens the editor, with this basis if it is a typed one. */
export function editFamily(basis: Basis): void {
  if (basis.family === "formula") {
    const { degree } = getState().work.figures.basis;
    changeSettings("basis", {
      basis,
      degree: clamp(degree, ...programOf(basis.text).degrees),
      weights: undefined,
    });
  } else if (getState().work.figures.basis.basis.family !== "formula") typeBasis(STARTING_FAMILY);
  setState({ tab: "Basis" });
}

/**
 * Opens a .family file. One that defines no basis b is an operator, which only the Approximation view can show.
 */
export async function openFamilyFile(file: File): Promise<void> {
  // Far more than any family, and little enough to decode here.
  const { text, guessedEncoding } = decode(new Uint8Array(await file.slice(0, 2 ** 20).arrayBuffer()));
  within(file.name, () => {
    const isOperator = !programOf(text).definitions.has("b") || getState().tab === "Approximation";
    (isOperator ? typeOperator : typeBasis)(text.replaceAll(/\r\n?/g, "\n"));
    setState({ tab: isOperator ? "Approximation" : "Basis" });
  });
  if (guessedEncoding) setState({ caution: encodingNote(guessedEncoding) });
}
