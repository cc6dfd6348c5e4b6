// A surface as equations: "z = sin(x) y; x = 0..pi", or x, y and z in u and v. A variable without a range runs from 0 to 1.

import { refuseValue } from "../../../basis/arguments.ts";
import { LupasError, within } from "../../../basis/errors.ts";
import type { Interval } from "../../../basis/numbers.ts";
import { type Formula, parseFormula } from "../../../basis/formula/formula.ts";
import type { DataFindings } from "./data.ts";

const EQUATION = /^([xyzuv]|f)\s*(?:\([xyuv, ]*\))?\s*(?:=|\bin\b|∈)\s*(.+)$/i;
const RANGE = /^(.+?)\s*(?:\.\.\.?|…|\bto\b)\s*(.+)$|^\[(.+),(.+)\]$/;

const statementsOf = (text: string): string[] =>
  text
    .split(/[;\n]|,(?=\s*[xyzuv]\s*(?:=|in\b|∈))/i)
    .map((part) => part.replace(/#.*/, "").trim())
    .filter(Boolean);

/** Whether a short text is nothing but such equations, and one of them gives z. */
export function isFormula(text: string): boolean {
  return (
    text.length < 2000 &&
    statementsOf(text).every((each) => EQUATION.test(each)) &&
    /(^|[\s;,])[zf]\s*(\([^)]*\))?\s*=(?!\s*\[)/i.test(text)
  );
}

/**
 * Reads the equations as a function to sample. They are parametric if x or y is given by a formula, and not by a
 * range.
 */
export function readFormula(text: string): DataFindings {
  const given = new Map(
    statementsOf(text)
      .map((each) => EQUATION.exec(each) ?? [])
      .map(([, name, right]) => [name.toLowerCase().replace("f", "z"), right]),
  );
  const isParametric = ["x", "y"].some((name) => given.has(name) && !RANGE.test(given.get(name) ?? ""));
  const missing = isParametric && ["x", "y", "z"].find((name) => !given.has(name));
  if (missing) throw new LupasError(`a parametric surface needs a formula for ${missing} too`);
  const variables = isParametric ? ["u", "v"] : ["x", "y"];
  const parsed = (name: string, formula: string | undefined, names: string[]): Formula["at"] =>
    within(name, () => parseFormula(formula ?? refuseValue("it", "given", formula), names).at);
  const [across, along] = variables.map((name): Interval => {
    const [from, to] = (
      RANGE.exec(given.get(name) ?? "0..1") ?? refuseValue(name, "a range such as 0..2pi", given.get(name))
    )
      .slice(1)
      .filter(Boolean);
    return [parsed(name, from, [])(), parsed(name, to, [])()];
  });
  const [z, x, y] = [...(isParametric ? "zxy" : "z")].map((name) => parsed(name, given.get(name), variables));
  const defaults = variables.filter((name) => !given.has(name));
  return {
    surface: { f: isParametric ? (u, v) => [x(u, v), y(u, v), z(u, v)] : z, domain: [across, along] },
    summary: `a formula in ${variables.join(" and ")}`,
    assumptions:
      defaults.length > 0
        ? [`${defaults.join(" and ")} from 0 to 1; write ${defaults[0]} = -1..1 for another range.`]
        : [],
  };
}
