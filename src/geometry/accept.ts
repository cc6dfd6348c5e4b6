// Checks and copies the shapes that callers pass to the library, and those that it returns.
//
// Inside, a model never changes, so what is derived from its nets is remembered for as long as they live.
// Callers may edit theirs in place. So a public function works on a private copy, which is kept and used again
// for as long as it still equals the caller's; and it hands back nothing that it keeps, was given, or gives twice.

import {
  checkChoice,
  checkList,
  checkObject,
  finiteNumber,
  isList,
  refuseValue,
} from "../basis/arguments.ts";
import { BEZIER, copyBasis, kernelOf } from "../basis/basis.ts";
import { LupasError, within } from "../basis/errors.ts";
import {
  checkCount,
  checkModel,
  checkNet,
  checkPatchCount,
  checkPolygon,
  checkSpline,
  hasNegativeBasis,
} from "./check.ts";
import {
  capsOf,
  DIRECTIONS,
  isSplineSurface,
  itemAt,
  splinesOf,
  surfaceAt,
  withVersion2,
  type Cap,
  type Curve,
  type Model,
  type Patch,
  type Spline,
  type Surface,
} from "./model.ts";
import type { Polygon } from "./polygon.ts";
import { inSpans } from "./spans.ts";
import type { Vec3 } from "./vector.ts";

export type Shapes = Pick<Model, "patches" | "curves" | "splines">;

/** A caller's model as one that will never change. It is checked, and the caller's stays as it is. */
export function acceptModel(model: Model): Model {
  checkKind("model", model);
  const [patches, curves] = [model.patches ?? [], model.curves ?? []];
  checkList("patches", patches);
  checkList("curves", curves);
  checkCount("curves", curves.length);
  return withBasesOf(model, {
    patches: privatePatches(patches),
    curves: Array.from(curves, (curve, index) =>
      within(`curves[${index}]`, () => copyCurve(checkedCurve(curve))),
    ),
    splines: privateSplines(splinesOf(model)),
  });
}

/** {@link acceptModel} for a caller's model whose shapes were accepted earlier, as these. */
export function withBasesOf(model: Model, { patches, curves, splines }: Shapes): Model {
  const [u, v, up] = [model.u ?? BEZIER, model.v ?? BEZIER, model.up ?? "z"];
  const [format, version] = [model.format ?? "lupas", model.version ?? 1];
  checkChoice("up", up, ["y", "z"]);
  checkChoice("format", format, ["lupas"]);
  checkChoice("version", version, [1, 2]);
  if (typeof (model.name ?? "") !== "string") refuseValue("name", "text", model.name);
  // The caller's fields come first, so that they keep their order in a file.
  const filled = { ...model, format, version, up, u, v, patches, curves };
  const accepted = checkModel(
    version === 2 ? withVersion2(filled, { splines, caps: copyCaps(checkedCaps(capsOf(model))) }) : filled,
  );
  return { ...accepted, u: copyBasis(u), v: copyBasis(v) };
}

/** Checks a caller's curve. Nothing is remembered about a lone curve or surface, so it needs no copy. */
export function acceptCurve(curve: Curve): void {
  checkKind("curve", curve);
  within("curve", () => checkedCurve(curve));
}

/** {@link acceptCurve} for a surface. */
export function acceptSurface(surface: Surface): void {
  checkKind("surface", surface);
  within("surface", () => {
    checkNet(surface);
    for (const direction of DIRECTIONS) within(direction, () => kernelOf(surface[direction]));
  });
}

/** An operation's outcome, as the caller's own. One that no model could hold, such as a negative weight, is refused. */
export function resultCurve(curve: Curve): Curve {
  within(UNWRITABLE, () => checkPolygon(curve));
  return copyCurve(curve);
}

/** {@link resultCurve} for a surface. */
export function resultSurface(surface: Surface): Surface {
  within(UNWRITABLE, () => checkNet(surface));
  return { ...copyPatch(surface), u: copyBasis(surface.u), v: copyBasis(surface.v) };
}

/** A copy that shares no points, weights or bases with the model. The user's own fields are shared. */
export function copyModel(model: Model): Model {
  const { u, v, patches, curves } = model;
  return {
    ...model,
    u: copyBasis(u),
    v: copyBasis(v),
    patches: patches.map(copyPatch),
    curves: curves.map(copyCurve),
    ...(splinesOf(model).length > 0 && { splines: splinesOf(model).map(copySpline) }),
    ...(capsOf(model).length > 0 && { caps: copyCaps(capsOf(model)) }),
  };
}

const copyCaps = (caps: readonly Cap[]): Cap[] =>
  caps.map((cap) => ({ ...cap, loops: cap.loops.map((edge) => ({ ...edge })) }));

function checkedCaps(caps: readonly Cap[]): readonly Cap[] {
  checkList("caps", caps);
  for (const [index, cap] of caps.entries()) {
    checkObject(`caps[${index}]`, cap);
    checkList(`caps[${index}].loops`, cap.loops);
  }
  return caps;
}

export function copySpline(spline: Spline): Spline {
  const u = structuredClone(spline.u);
  if (isSplineSurface(spline)) return { ...copyPatch(spline), u, v: structuredClone(spline.v) };
  return { ...copyPolygon(spline), u, ...(spline.basis && { basis: copyBasis(spline.basis) }) };
}

export function copyPatch<P extends Patch>(patch: P): P {
  const { points, weights } = patch;
  return {
    ...patch,
    points: points.map((row) => row.map(copyPoint)),
    ...(weights && { weights: weights.map((row) => [...row]) }),
  };
}

export function copyPolygon<P extends Polygon>(polygon: P): P {
  const { points, weights } = polygon;
  return { ...polygon, points: points.map(copyPoint), ...(weights && { weights: [...weights] }) };
}

export const copyCurve = (curve: Curve): Curve => ({ ...copyPolygon(curve), basis: copyBasis(curve.basis) });

const copyPoint = (point: Vec3): Vec3 => [point[0], point[1], point[2]];

/**
 * Whether a basis of the model goes below zero at its present parameters, so that the shape may leave the
 * convex hull of its control points. A Lupaş basis never does.
 */
export function mayLeaveHull(model: Model): boolean {
  return hasNegativeBasis(acceptModel(model));
}

/**
 * One patch of a model, with the model's bases. It is a view and not a copy: both have the same points.
 * After the patches come the spans of each spline surface, with v fastest. Those are copies, for the present bases.
 *
 * @example
 * evaluateSurface(surfaceOf(model, 3), 0.5, 0.5).point;
 */
export function surfaceOf(model: Model, patch = 0): Surface {
  checkKind("model", model);
  if (splinesOf(model).length > 0 && !model.patches?.[patch])
    return resultSurface(surfaceAt(inSpans(acceptModel(model)), finiteNumber("the patch's index", patch)));
  checkList("patches", model.patches);
  checkObject(
    `patches[${String(patch)}]`,
    itemAt("patch", model.patches, finiteNumber("the patch's index", patch)),
  );
  return surfaceAt(model, patch);
}

const UNWRITABLE = "the result cannot be written in this basis";

/** How to get the wanted kind of shape from another, by "wanted from given". */
const CONVERSION_HINTS: Readonly<Record<string, string>> = {
  "surface from model": "take one patch with surfaceOf(model, index)",
  "surface from patch": "surfaceOf(model, index) adds the model's bases u and v",
  "curve from model": "take one of model.curves",
  "model from surface": "put it in the patches of a model, with its u and v",
  "model from curve": "put it in the curves of a model",
};

type Kind = "model" | "surface" | "curve";

/** Each kind is told by its own fields alone, since any other may be the user's: a curve may have a `u`. */
const HAS_FIELDS_OF: Readonly<Record<Kind, (shape: object) => boolean>> = {
  model: (shape) => "patches" in shape || "curves" in shape || splinesOf(shape).length > 0,
  surface: (shape) => "points" in shape && ("u" in shape || "v" in shape),
  curve: (shape) => "points" in shape && ("basis" in shape || !HAS_FIELDS_OF.surface(shape)),
};

/** Refuses one kind of shape in place of another, with a hint at how to get the right one. */
function checkKind(wanted: Kind, shape: object): void {
  checkObject(wanted, shape);
  if (HAS_FIELDS_OF[wanted](shape)) return;
  const kind = kindOf(shape);
  if (!kind)
    refuseValue(wanted, `an object with ${wanted === "model" ? "patches or curves" : "points"}`, shape);
  const hint = CONVERSION_HINTS[`${wanted} from ${kind}`];
  throw new LupasError(`${wanted} must be a ${wanted}, not a ${kind}${hint ? `; ${hint}` : ""}`);
}

/** What a shape that was passed by mistake looks like. */
function kindOf(shape: object): Kind | "patch" | undefined {
  if (!("points" in shape)) return HAS_FIELDS_OF.model(shape) ? "model" : undefined;
  if ("basis" in shape) return "curve";
  return HAS_FIELDS_OF.surface(shape) ? "surface" : "patch";
}

function checkedCurve(curve: Curve): Curve {
  checkObject("it", curve);
  checkPolygon(curve);
  kernelOf(curve.basis);
  return curve;
}

// The private copies, by the caller's objects. A list of copies also maps to itself, so it is accepted again at no cost.
const patchCopies = new WeakMap<Patch, Patch>();
const listCopies = new WeakMap<readonly Patch[], readonly Patch[]>();

/**
 * The checked copies of a caller's patches. Only those that have changed are copied anew, and the list only if one
 * has.
 */
function privatePatches(patches: readonly Patch[]): readonly Patch[] {
  const known = listCopies.get(patches);
  if (known === patches) return patches;
  checkPatchCount(patches.length);
  const copies = Array.from(patches, (patch, index) => {
    const copy = patchCopies.get(patch);
    if (copy && isCopyOf(copy, patch)) return copy;
    checkObject(`patches[${index}]`, patch);
    within(`patches[${index}]`, () => checkNet(patch));
    const fresh = copyPatch(patch);
    patchCopies.set(patch, fresh);
    return fresh;
  });
  if (known?.length === copies.length && copies.every((copy, index) => copy === known[index])) return known;
  listCopies.set(patches, copies).set(copies, copies);
  return copies;
}

const splineCopies = new WeakMap<object, Spline>();
const splineListCopies = new WeakMap<readonly Spline[], readonly Spline[]>();

/** As {@link privatePatches}. A spline whose tension alone has changed keeps the copy of its net, which the GPU then keeps too. */
function privateSplines(splines: readonly Spline[]): readonly Spline[] {
  const known = splineListCopies.get(splines);
  if (known === splines) return splines;
  checkList("splines", splines);
  const copies = Array.from(splines, (spline, index) => {
    checkObject(`splines[${index}]`, spline);
    const copy = splineCopies.get(spline.points);
    if (copy && isCopyOfSpline(copy, spline)) return copy;
    within(`splines[${index}]`, () => checkSpline(spline));
    const fresh = copySpline(spline);
    const keepsNet = copy && hasSameNumbers(copy.points, spline.points);
    const next = keepsNet ? ({ ...fresh, points: copy.points } as Spline) : fresh;
    splineCopies.set(spline.points, next);
    return next;
  });
  if (known?.length === copies.length && copies.every((copy, index) => copy === known[index])) return known;
  splineListCopies.set(splines, copies).set(copies, copies);
  return copies;
}

function isCopyOfSpline(copy: Spline, spline: Spline): boolean {
  const blending = { u: undefined, v: undefined, basis: undefined };
  const textOf = (each: Spline): string =>
    JSON.stringify(Object.keys(blending).map((key) => Reflect.get(each, key) as unknown));
  return textOf(copy) === textOf(spline) && isCopyOf({ ...copy, ...blending }, { ...spline, ...blending });
}

/** Fields of the caller's own are shared with the copy, so they are compared as they are. */
function isCopyOf(copy: object, patch: object): boolean {
  for (const key in { ...copy, ...patch }) {
    const copied: unknown = Reflect.get(copy, key);
    const given: unknown = Reflect.get(patch, key);
    if (copied === given) continue;
    const isNet = key === "points" || key === "weights";
    if (!isNet || !hasSameNumbers(copied, given)) return false;
  }
  return true;
}

function hasSameNumbers(copy: unknown, given: unknown): boolean {
  if (!Array.isArray(copy) || !isList(given) || copy.length !== given.length) return false;
  for (let k = 0; k < copy.length; k++)
    if (copy[k] !== given[k] && !hasSameNumbers(copy[k], given[k])) return false;
  return true;
}
