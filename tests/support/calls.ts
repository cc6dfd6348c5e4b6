import { modelOf } from "../../src/geometry/model.ts";
import { LAYOUTS, netRows } from "./nets.ts";
import { range } from "./papers.ts";
import { bumpyModel, bumpyNet, gridOf, lupas, phillips, sheet, turn } from "./shapes.ts";

export const flatCurve = (points, basis = lupas(1)) => ({ basis, points: points.map(([x, y]) => [x, y, 0]) });
export const arch = () =>
  flatCurve(
    [
      [1, 0],
      [2, 1],
      [1, 2],
    ],
    lupas(0.5),
  );

/** Sound arguments for each public function. */
export const CALLS = {
  alignPatches: () => [modelOf({ patches: [sheet(2)[0], turn(sheet(2)[1])] })],
  basisDerivatives: () => [lupas(0.5), 2, 0.5, [1, 2, 1]],
  basisValues: () => [lupas(0.5), 2, 0.5, [1, 2, 1]],
  checkFamily: () => [lupas(0.5), 1],
  typedBasis: () => ["param r = 1\nb(n,k,t) = bern(n,k,t^r)", { r: 2 }],
  circularArc: () => [{ radius: 1, startAngle: 0, endAngle: 1, center: [0, 0, 0] }, lupas(0.5)],
  circularArcs: () => [{ radius: 1, startAngle: 0, endAngle: 5, center: [0, 0, 0] }, lupas(0.5)],
  arcLength: () => [arch()],
  evenPoints: () => [[arch()], 4],
  tightBounds: () => [model()],
  loft: () => [
    [
      arch(),
      [
        flatCurve([
          [3, 0],
          [3, 2],
        ]),
      ],
    ],
  ],
  classifyConic: () => [arch()],
  conicSegment: () => [arch().points, 0.4, lupas(0.5)],
  convertCurve: () => [arch(), lupas(2), { balanced: true }],
  convertSurface: () => [surface(), lupas(2), lupas(3), { balanced: true }],
  deCasteljau: () => [arch(), 0.5, "first"],
  deCasteljauSurface: () => [surface(), 0.5, 0.5, "first"],
  elevateCurve: () => [arch()],
  elevateSurface: () => [surface(), "u"],
  evaluateCurve: () => [arch(), 0.5],
  evaluateSurface: () => [surface(), 0.5, 0.5],
  extrude: () => [arch(), [0, 0, 1]],
  fromBSpline: () => [
    {
      degrees: [1, 2],
      knots: [
        [0, 0, 1, 2, 2],
        [0, 1, 2, 3, 4, 5],
      ],
      points: bumpyNet(2, 2),
      weights: gridOf(2, 2, (i) => 1 + i),
    },
  ],
  healPatches: () => [modelOf({ patches: sheet(2) })],
  closestPoint: () => [surface(), [0, 1, 2]],
  measureModel: () => [model()],
  fitCurve: () => [range(6).map((k) => [k, k % 2]), { degree: 3, q1: 0.5 }],
  fitFunction: () => [range(6).map((k) => [k, k % 2]), { degree: 3, q1: 0.5, residuals: true }],
  capOpenings: () => [modelOf({ patches: sheet(1) })],
  rebuild: () => [bumpyModel(3, 2, lupas(0.5)), [4, 4]],
  splitSplines: () => [
    { ...model(), version: 2, splines: [{ points: bumpyNet(2, 2), u: { degree: 1 }, v: { degree: 2 } }] },
  ],
  heightAt: () => [model(), 0.4, 0.5],
  readDataAsync: () => ["1 2 3 4\n2 3 4 5\n", { axes: "none" }],
  fitSurface: () => [
    { heights: gridOf(3, 3, Math.hypot), x: range(4) },
    { degree: [2, 2], q1: 0.5, q2: 1, smooth: 0 },
  ],
  readData: () => ["1 2 3 4\n2 3 4 5\n", { as: "heights", spacing: [1, 2] }],
  isoCurve: () => [surface(), "u", 0],
  limitOperator: () => [1, 0.5, Math.sin],
  marsdenCoefficients: () => [{ family: "q-gamma", q: 0.5, gamma: 1 }, 2, 0.5],
  mayLeaveHull: () => [model()],
  moment: () => [lupas(0.5), 3, 2, 0.5, { central: true }],
  operator: () => [lupas(0.5), 3, Math.sin],
  operator2: () => [[lupas(0.5), lupas(2)], [2, 3], Math.hypot],
  operatorNodes: () => [lupas(0.5), 3],
  parseModel: () => [{ format: "lupas", version: 1, patches: sheet(1), curves: [{ points: arch().points }] }],
  polynomialCoefficients: () => [phillips(0.5), [1, 2], 3],
  pqBinomial: () => [4, 2, 1, 2],
  pqFactorial: () => [4, 1, 2],
  pqInteger: () => [4, 1, 2],
  readModel: () => [LAYOUTS.bpt([netRows()]), { up: "y" }],
  reduceCurve: () => [arch()],
  reduceSurface: () => [surface(), "u"],
  revolve: () => [arch(), lupas(0.5), { angle: 2, axis: "x" }],
  seamReport: () => [modelOf({ patches: sheet(2) })],
  splitCurve: () => [arch(), 0.5],
  splitSurface: () => [surface(), "v", 0.5],
  stringifyModel: () => [model()],
  tessellate: () => [model(), { segments: 2, origin: [0, 0, 0] }],
  toRationalBezier: () => [arch(), { balanced: true }],
  writeModel: () => [model(), "obj", { segments: 2, isolines: 2 }],
};
export const surface = () => ({ u: lupas(0.5), v: lupas(2), points: bumpyNet(2, 2) });
export const model = () => ({ ...bumpyModel(2, 2, lupas(0.5), lupas(2)), curves: [arch()] });
