// Writes STEP. The patches become classical Bézier pieces (bezier-pieces.ts), and any with two adjacent poles is cut
// in two (lunes.ts). Smooth grids of pieces are merged into faces (faces.ts), which are sewn into shells and solids
// (shell.ts). file.ts writes the entities.

import { LupasError } from "../../../basis/errors.ts";
import { counted } from "../../../basis/phrases.ts";
import { shapeAlong } from "../../../geometry/evaluate/shape.ts";
import {
  type Model,
  modelOf,
  modelSize,
  netDegrees,
  splineCurvesOf,
  surfaceAt,
  withCaps,
} from "../../../geometry/model.ts";
import { polynomialModel } from "../../../geometry/operations/convert.ts";
import { joinCurves } from "../../../geometry/operations/joining.ts";
import { withCapsAt, capOutlinesOf } from "../../../geometry/seams/caps.ts";
import { curvesOfSpline, inSpans } from "../../../geometry/spans.ts";
import { MILLIMETRES, type Unit, unitOf, UNITS } from "../../../geometry/units.ts";
import { encodeText, type Writer } from "../writer.ts";
import { bezierPieces, curvePieces } from "./bezier-pieces.ts";
import { list, StepFile } from "./file.ts";
import { withoutAdjacentPoles } from "./lunes.ts";
import { addShells, type Shells, type Solid } from "./shell.ts";

/** The highest degree that OpenCascade reads. */
const OPENCASCADE_DEGREE = 25;
/** CAD kernels work to a fixed 1e-7 mm or so, which leaves a smaller model few digits. */
const SMALLEST_MILLIMETRES = 1e-3;
/** The file declares that points within this share of the model's size are one. */
const UNCERTAINTY = 1e-7;

/** AP214 with exact surfaces. Patches joined by closed seams form a shell, and a closed shell a solid. */
export const step: Writer = {
  name: "step",
  extensions: ["step", "stp"],
  label: "STEP, exact surfaces",
  mediaType: "model/step",
  options: [
    {
      key: "unit",
      kind: "choice",
      choices: UNITS,
      label: "One unit is",
      help: "what one model unit is",
      otherwise: "the model's own, or mm",
      usual: (model) => unitOf(model) ?? "mm",
    },
  ],
  write(asked, { unit = unitOf(asked) ?? "mm", onProgress }) {
    const given = polynomialModel(asked);
    const model = inSpans(given);
    const patches = model.patches.filter((_, patch) => hasArea(model, patch));
    if (patches.length + model.curves.length === 0) {
      throw new LupasError("there is nothing to export: no patch of the model has any area");
    }
    const withArea = patches.length < model.patches.length ? { ...withCaps(model, []), patches } : model;
    const { pieces, staysApart } = bezierPieces(withArea);
    const faces = pieces.flatMap(withoutAdjacentPoles);
    onProgress?.(0.5);

    const file = new StepFile();
    const shells = addShells(file, withCapsAt(modelOf({ patches: faces }), capOutlinesOf(given)), staysApart);
    const chains = [
      ...given.curves.map((curve) => [curve]),
      ...splineCurvesOf(given).map((spline) => curvesOfSpline(spline, given.u)),
    ];
    const curves = chains.map((chain) =>
      list([file.curve(joinCurves(chain.flatMap((curve) => curvePieces(curve))))]),
    );
    const name = model.name ?? "Surface";
    const shape = file.shape(file.context(unit, UNCERTAINTY * modelSize(model)), {
      ADVANCED_BREP: shells.solids.map((solid) => addSolid(file, solid)),
      MANIFOLD_SURFACE: shells.open.map((shell) => file.add(`SHELL_BASED_SURFACE_MODEL('',(${shell}))`)),
      GEOMETRICALLY_BOUNDED_WIREFRAME: curves.map((pieces) => file.add(`GEOMETRIC_CURVE_SET('',${pieces})`)),
    });
    file.product(name, shape);

    const flat = model.patches.length - patches.length;
    const notes = [
      `${describeContents(shells, curves.length)}, in ${unit}.`,
      ...(flat > 0 ? [`Left out ${counted(flat, "patch")} without area.`] : []),
      ...cautions({ ...model, patches: faces }, unit),
    ];
    return { chunks: encodeText(file.lines(name)), notes };
  },
};

function describeContents({ solids, open, faceCount }: Shells, curveCount: number): string {
  const shells: string[] = [];
  if (solids.length > 0) shells.push(counted(solids.length, "solid"));
  if (open.length > 0) shells.push(counted(open.length, "open surface"));
  const contents: string[] = [];
  if (faceCount > 0) contents.push(`${shells.join(" and ")} of ${counted(faceCount, "face")}`);
  if (curveCount > 0) contents.push(counted(curveCount, "curve"));
  return contents.join(", ");
}

function addSolid(file: StepFile, { outer, voids }: Solid): string {
  if (voids.length === 0) return file.add(`MANIFOLD_SOLID_BREP('',${outer})`);
  return file.add(
    `BREP_WITH_VOIDS('',${outer},${list(voids.map((shell) => file.add(`ORIENTED_CLOSED_SHELL('',*,${shell},.F.)`)))})`,
  );
}

/** A patch that has collapsed to a curve or a point has no normal anywhere. Three places inside it are tried. */
function hasArea(model: Model, patch: number): boolean {
  const { normalAt } = shapeAlong(surfaceAt(model, patch));
  return [0.3, 0.5, 0.8].some((x) => normalAt(x, 0.9 - x));
}

/** What is right in the file, but beyond common CAD kernels. */
function cautions(model: Model, unit: Unit): string[] {
  const { u, v } = netDegrees(model.patches);
  const degrees = [...u, ...v, ...model.curves.map(({ points }) => points.length - 1)];
  return [
    ...(degrees.some((degree) => degree > OPENCASCADE_DEGREE)
      ? [
          `OpenCascade, and so FreeCAD, reads degrees only up to ${OPENCASCADE_DEGREE}; reduce the degree for it.`,
        ]
      : []),
    ...(modelSize(model) * MILLIMETRES[unit] < SMALLEST_MILLIMETRES
      ? ["The model is under a micrometre across, which is too small for CAD systems; scale it up."]
      : []),
  ];
}
