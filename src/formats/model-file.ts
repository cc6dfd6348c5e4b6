// Lupas's own model file, which is JSON. `parseModel` checks its shape against the schemas here, and then has
// geometry/check.ts check its meaning. `modelText` writes it. Fields that this version does not know are kept.

import * as v from "valibot";
import { isRecord } from "../basis/arguments.ts";
import { BEZIER, FAMILIES, type Basis } from "../basis/basis.ts";
import { LupasError } from "../basis/errors.ts";
import { acceptModel } from "../geometry/accept.ts";
import { checkModel, checkPatchCount } from "../geometry/check.ts";
import { isSplineSurface, splinesOf, VERSION_2_FIELDS, withVersion2, type Model } from "../geometry/model.ts";
import { isDeeperThan } from "./text/json.ts";
import { allowTypedBases } from "../basis/language/family.ts";

const NEWEST_VERSION = 2;
/** Unknown fields are kept, and one nested without bound could not be saved again. */
const DEEPEST = 100;

/** In an exported CSV, the field that marks a net or curve as a spline, and gives its place among them. */
export const SPLINE_PLACE = "place in splines";

/** In an exported page, the element that holds the model. */
export const PAGE_MODEL_ID = "lupas-model";
export const PAGE_MODEL_START = `<script type="application/json" id="${PAGE_MODEL_ID}">`;

const point = v.strictTuple([v.number(), v.number(), v.number()]);

/** Objects are loose throughout, so that fields this version does not know survive a save. */
export const basisSchema = v.variant("family", [
  ...FAMILIES.map(({ name, parameters, hasInterval }) =>
    v.looseObject({
      family: v.literal(name),
      ...Object.fromEntries<v.GenericSchema>([
        ...parameters.map(({ key }) => [key, v.number()] as const),
        ...(hasInterval ? [["interval", v.optional(v.strictTuple([v.number(), v.number()]))] as const] : []),
      ]),
    }),
  ),
  v.looseObject({
    family: v.literal("formula"),
    text: v.string(),
    values: v.optional(v.record(v.string(), v.union([v.number(), v.array(v.number())]))),
  }),
]) as v.GenericSchema as v.GenericSchema<unknown, Basis>;

const modelSchema = v.looseObject({
  format: v.literal("lupas"),
  version: v.picklist([1, 2]),
  name: v.optional(v.string()),
  up: v.optional(v.picklist(["z", "y"]), "z"),
  u: v.optional(basisSchema, BEZIER),
  v: v.optional(basisSchema, BEZIER),
  patches: v.optional(
    v.array(
      v.looseObject({ points: v.array(v.array(point)), weights: v.optional(v.array(v.array(v.number()))) }),
    ),
    [],
  ),

  curves: v.optional(
    v.array(
      v.looseObject({
        basis: v.optional(basisSchema, BEZIER),
        points: v.array(point),
        weights: v.optional(v.array(v.number())),
      }),
    ),
    [],
  ),
  // Any values are kept here, since release 1 left these names free for people's own use.
  unit: v.optional(v.unknown() as v.GenericSchema<unknown, string>),
  figures: v.optional(v.unknown()),
});

/** How a spline runs in one direction. */
export const splineDirectionSchema = v.looseObject({
  degree: v.number(),
  closed: v.optional(v.boolean()),
  knots: v.optional(v.array(v.number())),
  ratios: v.optional(v.array(v.nullable(v.number()))),
});

const splineSurfaceSchema = v.looseObject({
  points: v.array(v.array(point)),
  weights: v.optional(v.array(v.array(v.number()))),
  u: splineDirectionSchema,
  v: splineDirectionSchema,
});

const splineCurveSchema = v.looseObject({
  points: v.array(point),
  weights: v.optional(v.array(v.number())),
  u: splineDirectionSchema,
  basis: v.optional(basisSchema),
});

/** The depth of the points tells which is meant, so that an error names the right field. */
const splineSchema = v.lazy((spline) =>
  isRecord(spline) && isDeeperThan(spline.points, 2) ? splineSurfaceSchema : splineCurveSchema,
);

const side = { along: v.picklist(["u", "v"]), end: v.picklist([0, 1]) };
const capEdgeSchema = v.lazy((edge) =>
  isRecord(edge) && "spline" in edge
    ? v.looseObject({ spline: v.number(), ...side })
    : v.looseObject({ patch: v.number(), ...side }),
);

/** These fields are checked only in a file of version 2. In version 1 their names are free for other uses. */
const version2Schema = v.object({
  splines: v.optional(v.array(splineSchema)),
  caps: v.optional(v.array(v.looseObject({ loops: v.array(capEdgeSchema) }))),
});

/**
 * Checks a parsed model file and fills in its defaults. Fields that it does not know are kept. An error names
 * the field at fault.
 *
 * @example
 * const model = parseModel(await (await fetch("wave.lupas.json")).json());
 */
export function parseModel(json: unknown): Model {
  if (typeof json === "string")
    throw new LupasError("a model is a parsed object: give the text to JSON.parse first");
  if (!isRecord(json)) throw new LupasError("a model file holds one JSON object, in braces");
  if (json.format === "lupas" && typeof json.version === "number" && json.version > NEWEST_VERSION) {
    throw new LupasError(
      `version ${json.version} of the model file is newer than this Lupas, which reads up to version ${NEWEST_VERSION}`,
    );
  }
  allowTypedBases();
  if (Array.isArray(json.patches)) checkPatchCount(json.patches.length);
  if (isDeeperThan(json, DEEPEST))
    throw new LupasError(`the model is nested past the limit of ${DEEPEST} levels`);
  const model = parseWith(modelSchema, withoutNulls(json));
  return checkModel(model.version === 2 ? withVersion2(model, parseWith(version2Schema, model)) : model);
}

/** Programs write null for a name or weights that are absent, and release 1 saved that as it was. */
function withoutNulls<Fields extends object>(model: Fields): Fields {
  const omitNull = (object: unknown, key: string): unknown =>
    isRecord(object) && object[key] === null
      ? Object.fromEntries(Object.entries(object).filter(([each]) => each !== key))
      : object;
  const result = { ...(omitNull(model, "name") as Record<string, unknown>) };
  for (const key of ["patches", "curves", ...(result.version === 2 ? ["splines"] : [])]) {
    const shapes = result[key];
    if (Array.isArray(shapes)) result[key] = shapes.map((shape) => omitNull(shape, "weights"));
  }
  return result as Fields;
}

/** The text of a model file, with one row of a net on each line and every number in full. A model that could not be opened again is refused. */
export function stringifyModel(model: Model): string {
  return modelText(acceptModel(model));
}

/** {@link stringifyModel} for a model that is already checked. */
export function modelText(model: Model): string {
  const curves = model.curves.length > 0 ? model.curves : undefined;
  return `${layOut(withoutNulls({ ...model, curves }), 0)}\n`;
}

/** The names of fields that are kept but mean nothing to this version: often a misspelling. */
export function unknownFields(model: Model): string[] {
  const others = (object: object, known: readonly string[]): string[] =>
    Object.keys(object).filter((key) => !known.includes(key));
  return [
    ...new Set([
      ...others(model, [
        ...Object.keys(modelSchema.entries),
        ...(model.version === 2 ? VERSION_2_FIELDS : []),
      ]),
      ...splinesOf(model).flatMap((spline) => [
        ...others(
          spline,
          Object.keys((isSplineSurface(spline) ? splineSurfaceSchema : splineCurveSchema).entries),
        ),
        ...[spline.u, isSplineSurface(spline) ? spline.v : {}].flatMap((direction) =>
          others(direction, Object.keys(splineDirectionSchema.entries)),
        ),
      ]),
      ...model.patches.flatMap((patch) => others(patch, ["points", "weights"])),
      ...model.curves.flatMap((curve) => others(curve, ["basis", "points", "weights"])),
    ]),
  ];
}

/** Validates, and words the first problem for a person. */
export function parseWith<Output>(schema: v.GenericSchema<unknown, Output>, input: unknown): Output {
  const result = v.safeParse(schema, input, { abortEarly: true });
  if (result.success) return result.output;
  const [{ path = [], expected, received, message }] = result.issues;
  const field = path
    .map(({ key }, k) => (typeof key === "number" ? `[${key}]` : `${k > 0 ? "." : ""}${String(key)}`))
    .join("");
  if (received === "undefined") throw new LupasError(`${field} is missing`);
  if (expected === "never") throw new LupasError(`${field} is one entry too many`);
  const shown = received.length > 40 ? `${received.slice(0, 40)}…` : received;
  const wanted = expected
    ?.replace(/^\((.*)\)$/, "$1")
    .replaceAll(" | ", " or ")
    .replace(/^number$/, "a number")
    .replace(/^string$/, "text")
    .replace(/^Array$/, "a list")
    .replace(/^Object$/, "an object");
  throw new LupasError(
    wanted ? `${field || "the content"} must be ${wanted}, not ${shown}` : `${field}: ${message}`,
  );
}

/** Breaks lines down to the rows of a net, which stand four levels deep. */
function layOut(value: unknown, level: number): string {
  if (level > 4 || !isDeeperThan(value, level === 4 ? 2 : 1)) return JSON.stringify(value) ?? "null";
  const indent = "  ".repeat(level);
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  const items = Array.isArray(value)
    ? value.map((item) => layOut(item, level + 1))
    : Object.entries(value as object)
        .filter(([, field]) => field !== undefined)
        .map(([key, field]) => `${JSON.stringify(key)}: ${layOut(field, level + 1)}`);
  return `${open}\n${items.map((item) => `${indent}  ${item}`).join(",\n")}\n${indent}${close}`;
}

/** "teapot" from "teapot.bpt" or "teapot.lupas.json". */
export function nameFromFile(fileName: string): string {
  return fileName.replace(/(?<=.)(\.lupas)?\.\w{1,5}$/i, "");
}

/** A file name that every system accepts, whatever the model is called. */
export function fileNameFor(name: string | undefined, extension: string): string {
  const words = (name ?? "")
    .replace(/[^\p{L}\p{M}\p{N}_]+/gu, " ")
    .trim()
    .replaceAll(" ", "-");
  const stem = [...words].slice(0, 60).join("") || "model";
  // Windows keeps these names for devices.
  return `${/^(con|prn|aux|nul|com\d|lpt\d)$/i.test(stem) ? `${stem}-model` : stem}.${extension}`;
}
