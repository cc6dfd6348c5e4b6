// The settings of the flat views (Curves, Basis and Approximation) and of the comparison. They are stored in files,
// links and autosaves, so the schemas here check them, and the names of the fields must not change.

import * as v from "valibot";
import { isRecord, LIMITS } from "../../basis/arguments.ts";
import { type Basis, FAMILIES, familyNamed } from "../../basis/basis.ts";
import { LONGEST_FORMULA } from "../../basis/formula/vocabulary.ts";
import { basisSchema, splineDirectionSchema } from "../../formats/model-file.ts";
import type { Model } from "../../geometry/model.ts";
import { MOST_PANELS } from "../../figures/surface/panels.ts";
import { finite, whole } from "./settings.ts";
import type { SplineDirection } from "../../basis/spline.ts";
import { outcomeOf } from "../../basis/errors.ts";
import { typedBasis, programOf } from "../../basis/language/family.ts";
import type { OperatorSettings } from "../../figures/approximation/inputs.ts";

export const MOST_VARIANTS = 7;
export const MOST_RIVALS = 7;

const text = v.pipe(v.string(), v.maxLength(LONGEST_FORMULA));
const weights = v.optional(v.pipe(v.array(finite), v.maxLength(LIMITS.degree + 1)));
const curveWeights = v.optional(v.pipe(v.array(finite), v.maxLength(LIMITS.curves)));

/** A model file's basis may carry unknown fields of any size; a figure's drops them. */
const basis = v.pipe(
  basisSchema,
  v.transform((given) => {
    if (given.family === "formula") return { family: given.family, text: given.text, values: given.values };
    const { parameters, hasInterval } = familyNamed(given.family);
    const keys = ["family", ...parameters.map(({ key }) => key), hasInterval && "interval"];
    return Object.fromEntries(Object.entries(given).filter(([key]) => keys.includes(key))) as Basis;
  }),
  v.check(
    (given) =>
      given.family !== "formula" || outcomeOf(() => typedBasis(given.text, given.values)).value !== undefined,
  ),
);

const curves = v.object({
  /** Which curve is being edited. */
  index: v.optional(whole(0, Number.MAX_SAFE_INTEGER), 0),
  /** Curves that belong to the figure and not to the model. While there are any, they are what the view shows. */
  sketch: v.optional(
    v.pipe(
      v.array(
        v.object({
          basis,
          points: v.pipe(
            v.array(v.strictTuple([finite, finite, finite])),
            v.minLength(2),
            v.maxLength(LIMITS.curves),
          ),
          weights: curveWeights,
          splineDirection: v.optional(splineDirectionSchema as v.GenericSchema<unknown, SplineDirection>),
        }),
      ),
      v.minLength(1),
    ),
  ),
  /** Other bases over the same polygon. Without weights of its own, one takes the curve's. */
  variants: v.optional(
    v.pipe(v.array(v.object({ basis, weights: curveWeights })), v.maxLength(MOST_VARIANTS)),
  ),
  /** The line of the legend that the controls act on: 0 is the model's curve, the rest are variants. */
  chosen: v.optional(whole(0, MOST_VARIANTS), 0),
  /** The parameter t, as a share of the basis's interval. */
  share: v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(1)), 0.7),
  construction: v.optional(v.picklist(["none", "first", "second"]), "first"),
  comb: v.optional(v.boolean(), false),
  hull: v.optional(v.boolean(), false),
  depth: v.optional(finite, 2),
  /** Revolve turns by this many degrees, about the line along `axis` that is `offset` from the origin in the plane of the picture. */
  angle: v.optional(finite, 360),
  axis: v.optional(v.picklist(["x", "y", "z"]), "y"),
  offset: v.optional(finite, 0),
  /** The axis that the view looks along, if not z. */
  along: v.optional(v.picklist(["x", "y"])),
  /** Whether a new surface joins the model, and does not replace it. */
  addsSurface: v.optional(v.boolean()),
  /** The points in each ring of a revolved spline. */
  ringPoints: v.optional(whole(3, 100)),
});

const blending = v.object({
  basis: v.optional(basis, { family: "lupas", p: 1, q: 0.7 }),
  degree: v.optional(whole(1, LIMITS.degree), 5),
  weights,
  logit: v.optional(v.boolean(), false),
  classical: v.optional(v.boolean(), false),
  derivative: v.optional(v.picklist([1, 2])),
});

const operatorFields = {
  family: v.optional(v.picklist([...FAMILIES.map(({ name }) => name), "formula"]), "lupas"),
  text: v.optional(
    v.pipe(
      v.string(),
      v.check((given) => outcomeOf(() => programOf(given)).value !== undefined),
    ),
  ),
  parameters: v.optional(v.record(text, text), { q: "0.8" }),
  interval: v.optional(v.strictTuple([finite, finite]), [0, 1]),
};

const BUILT_IN_KEYS = FAMILIES.flatMap(({ parameters }) => parameters.map(({ key }) => key));

/** A typed family names its own parameters. */
const hasKnownParameters = ({ family, parameters }: OperatorSettings): boolean =>
  family === "formula" || Object.keys(parameters).every((key) => BUILT_IN_KEYS.includes(key));

/** See the settings in figures/approximation/inputs.ts. */
const approximation = v.object({
  f: v.optional(text, "sin(2pi x)"),
  ...operatorFields,
  rivals: v.optional(v.pipe(v.array(v.object(operatorFields)), v.maxLength(MOST_RIVALS))),
  moments: v.optional(v.boolean()),
  table: v.optional(v.boolean()),
  grid: v.optional(whole(2, LIMITS.gridPoints)),
  places: v.optional(text),
  degrees: v.optional(text, "3, 6, 12, 48"),
  largestDegree: v.optional(whole(4, LIMITS.operatorDegree), 200),
  limit: v.optional(v.boolean(), true),
  error: v.optional(v.boolean(), true),
  convergence: v.optional(v.boolean(), true),
  variables: v.optional(v.picklist([1, 2]), 1),
  /** For two variables. Until they are set, they are those of one variable. */
  u: v.optional(basis),
  v: v.optional(basis),
  /** The camera's degrees round from the front, and above the floor. */
  view: v.optional(v.strictTuple([finite, finite]), [32, 26]),
  f2: v.optional(text, "sin(2pi x) sin(pi y) / 2"),
  degreeX: v.optional(whole(1, LIMITS.degree), 8),
  degreeY: v.optional(whole(1, LIMITS.degree), 8),
});

const variation = v.object({
  name: text,
  values: v.pipe(v.array(finite), v.minLength(1), v.maxLength(MOST_PANELS.all)),
});

const comparison = v.object({
  mode: v.optional(v.picklist(["off", "varied", "pinned"]), "off"),
  /** Along each row, and perhaps from row to row. */
  variations: v.optional(v.pipe(v.array(variation), v.minLength(1), v.maxLength(2)), [
    { name: "q1", values: [1, 0.5, 0.1] },
    { name: "q2", values: [1, 0.1] },
  ]),
  pins: v.optional(v.pipe(v.array(v.object({ u: basis, v: basis })), v.maxLength(MOST_PANELS.all)), []),
  distances: v.optional(v.boolean(), false),
});

/** What the flat views and the comparison show. It is undone, saved and shared together with the model. */
export const figuresSchema = v.object({
  curves: v.optional(curves, {}),
  basis: v.optional(blending, {}),
  approximation: v.optional(
    v.pipe(
      approximation,
      v.check((settings) => hasKnownParameters(settings)),
    ),
    {},
  ),
  comparison: v.optional(comparison, {}),
});

export type Figures = v.InferOutput<typeof figuresSchema>;

export const DEFAULT_FIGURES: Figures = v.parse(figuresSchema, {});
const VIEWS = Object.keys(DEFAULT_FIGURES) as (keyof Figures)[];

/** The model as a file holds it: with the figures that the user has changed. */
export function withFigures(model: Model, figures: Figures): Model {
  const changed = VIEWS.filter(
    (view) => JSON.stringify(figures[view]) !== JSON.stringify(DEFAULT_FIGURES[view]),
  );
  if (changed.length === 0) return model;
  const own = Object.fromEntries(changed.map((view) => [view, figures[view]]));
  const others =
    model.figures === undefined || isRecord(model.figures) ? model.figures : { kept: model.figures };
  return { ...model, figures: { ...others, ...own } };
}

/** Takes the figures out of a file's model. What this version cannot read stays in it, and is saved again. */
export function splitFigures(file: Model): { model: Model; figures?: Figures; unread: string[] } {
  const { figures: stored, ...model } = file;
  if (!isRecord(stored)) return { model: file, unread: [] };
  const given = VIEWS.filter((view) => view in stored);
  const read = given.filter((view) => v.is(figuresSchema, { [view]: stored[view] }));
  const isRead = ([key]: [string, unknown]): boolean => read.some((view) => view === key);
  const rest = Object.entries(stored).filter((entry) => !isRead(entry));
  const unread = given.filter((view) => !read.includes(view));
  if (read.length === 0) return { model: file, figures: undefined, unread };
  return {
    model: rest.length > 0 ? { ...model, figures: Object.fromEntries(rest) } : model,
    figures: v.parse(figuresSchema, Object.fromEntries(Object.entries(stored).filter(isRead))),
    unread,
  };
}
