// A typed family as MathML, so that its author can see how it was read.

import type { Clause, Expression, Program } from "../basis/language/syntax.ts";
import { partsOfMarkup, type Markup } from "./markup.ts";

const node = (tag: string, ...children: (Markup | string)[]): Markup => ({ tag, children });
const row = (...children: Markup[]): Markup => node("mrow", ...children);
const sign = (text: string): Markup => ({ tag: "mo", attributes: { stretchy: "false" }, children: [text] });
const name = (text: string): Markup => node("mi", text === "pi" ? "π" : text);
const space = (width: string): Markup => ({ tag: "mspace", attributes: { width } });
const words = (text: string): Markup => row(space("0.6em"), node("mtext", text), space("0.4em"));
/** Brackets grow only round what is tall, since without a font for mathematics stretched ones stand far off. */
function fenced(inner: Markup, open = "(", close = ")"): Markup {
  const isTall = partsOfMarkup(inner).some(({ tag }) => tag === "mfrac" || tag === "munderover");
  const [before, after] = [open, close].map((text) => (isTall ? node("mo", text) : node("mtext", text)));
  return row(before, inner, after);
}

const listed = (items: readonly Markup[]): Markup =>
  row(...items.flatMap((item, k) => (k === 0 ? [item] : [sign(","), item])));
const stacked = (top: Markup, bottom: Markup): Markup => ({
  tag: "mfrac",
  attributes: { linethickness: "0" },
  children: [top, bottom],
});

/** How tightly each kind of expression binds, loosest first. An atom needs no brackets anywhere. */
const LEVEL = { or: 0, and: 1, not: 2, comparison: 3, sum: 4, product: 5, power: 6, atom: 7 };

/** The level of each operation. What is not listed is an atom. */
const BINDING = new Map(
  Object.entries({
    or: LEVEL.or,
    and: LEVEL.and,
    not: LEVEL.not,
    "=": LEVEL.comparison,
    "!=": LEVEL.comparison,
    "<": LEVEL.comparison,
    ">": LEVEL.comparison,
    "<=": LEVEL.comparison,
    ">=": LEVEL.comparison,
    "+": LEVEL.sum,
    "-": LEVEL.sum,
    negate: LEVEL.sum,
    "*": LEVEL.product,
    "/": LEVEL.power,
    "^": LEVEL.power,
    "!": LEVEL.power,
  }),
);
const WRITTEN = new Map(Object.entries({ "-": "−", "<=": "≤", ">=": "≥", "!=": "≠" }));

function bindingOf(expression: Expression): number {
  if (expression.kind === "operation") return BINDING.get(expression.sign) ?? LEVEL.atom;
  // Those with a variable are ∑, ∏ and ∫.
  return "variable" in expression ? LEVEL.product : LEVEL.atom;
}

/** Typesets an operand, in brackets if it binds less tightly than its place needs. */
const atLeast = (binding: number, expression: Expression): Markup =>
  bindingOf(expression) < binding ? fenced(typeset(expression)) : typeset(expression);

/** A factor that follows a ∑ or ∏ would seem to be part of it, unless brackets part them. */
const endsInSumOrProduct = (expression: Expression): boolean =>
  expression.kind === "sum" ||
  expression.kind === "prod" ||
  (expression.kind === "operation" && expression.sign === "*" && endsInSumOrProduct(expression.operands[1]));

function typeset(expression: Expression): Markup {
  if (expression.kind === "number") return node("mn", expression.text);
  if (expression.kind === "name") return name(expression.name);
  const { operands } = expression;
  if (expression.kind === "entry") return node("msub", name(expression.name), typeset(operands[0]));
  if (expression.kind === "call") return call(expression.name, operands.map(typeset));
  if (expression.kind === "operation") return operation(expression.sign, operands);
  const [from, to, ratio] = operands.slice(0, -1).map(typeset);
  const body = atLeast(LEVEL.product, operands[operands.length - 1]);
  const variable = name(expression.variable);
  if (expression.kind === "sum" || expression.kind === "prod")
    return row(
      node("munderover", sign(expression.kind === "sum" ? "∑" : "∏"), row(variable, sign("="), from), to),
      body,
    );
  return row(
    node("msubsup", sign("∫"), from, to),
    body,
    space("0.2em"),
    ratio ? node("msub", name("d"), ratio) : name("d"),
    variable,
  );
}

function operation(which: string, [a, b]: readonly Expression[]): Markup {
  const binding = BINDING.get(which) ?? 0;
  if (which === "/") return node("mfrac", typeset(a), typeset(b));
  if (which === "^") return node("msup", atLeast(LEVEL.atom, a), typeset(b));
  if (which === "!") return row(atLeast(LEVEL.atom, a), sign("!"));
  if (which === "abs") return fenced(typeset(a), "|", "|");
  if (which === "negate") return row(sign("−"), atLeast(LEVEL.product, a));
  if (which === "not") return row(words("not"), atLeast(LEVEL.comparison, a));
  if (which === "*") {
    const startsWithDigit = (each: Expression): boolean =>
      each.kind === "number" ||
      (each.kind === "operation" && "^!*/".includes(each.sign) && startsWithDigit(each.operands[0]));
    return row(
      endsInSumOrProduct(a) ? fenced(typeset(a)) : atLeast(LEVEL.product, a),
      startsWithDigit(b) ? sign("·") : space("0.15em"),
      atLeast(LEVEL.product, b),
    );
  }
  return row(
    atLeast(binding, a),
    /^\w/.test(which) ? words(which) : sign(WRITTEN.get(which) ?? which),
    atLeast(binding + 1, b),
  );
}

/**
 * A function call, in the papers' notation where there is one. Basis functions take their indices as
 * subscripts.
 */
function call(which: string, values: readonly Markup[]): Markup {
  const [a, b, c] = values;
  if (values.length === 0) return name(which);
  if (which === "sqrt") return node("msqrt", a);
  if (which === "binom" && b) return fenced(stacked(a, b));
  if (which === "qbinom" && c) return node("msub", fenced(stacked(a, b), "[", "]"), c);
  if (which === "qnum" && b) return node("msub", fenced(a, "[", "]"), b);
  if (!["b", "bern", "L"].includes(which) || !b) return row(name(which), fenced(listed(values)));
  return row(
    node("msub", name(which === "bern" ? "B" : which), listed(values.slice(0, -1))),
    fenced(values[values.length - 1]),
  );
}

function clauseMarkup(which: string, { variables, body, condition }: Clause): Markup {
  const head = call(
    which,
    variables.map((variable) => name(variable.split(" ")[0])),
  );
  return row(head, sign("="), typeset(body), ...(condition ? [words("if"), typeset(condition)] : []));
}

/** A paragraph of MathML for each definition and claim, in the order in which they were typed. */
export function programMarkup({ definitions, claims }: Program): Markup {
  const lines = [
    ...[...definitions].flatMap(([which, clauses]) =>
      clauses.map((clause) => ({ line: clause.line, math: clauseMarkup(which, clause) })),
    ),
    ...claims.map(({ line, argument, value }) => ({
      line,
      math: row(call("L", [typeset(argument)]), node("mover", sign("="), sign("?")), typeset(value)),
    })),
  ];
  return node(
    "div",
    ...lines
      .sort((a, b) => a.line - b.line)
      .map(({ math }) => node("p", { tag: "math", attributes: { displaystyle: "true" }, children: [math] })),
  );
}
