import { Vector3, Vector4 } from "three";
import { NURBSCurve } from "three/addons/curves/NURBSCurve.js";
import { NURBSSurface } from "three/addons/curves/NURBSSurface.js";
import { describe, it } from "vitest";
import { joinCurves, joinPatches, wholeKnotsOf } from "../../../src/geometry/operations/joining.ts";
import { expectClose } from "../../support/close.ts";
import { range } from "../../support/papers.ts";

describe("pieces whose weights differ by a factor", () => {
  /** Two quarters of the unit circle. */
  const arcs = [
    {
      points: [
        [1, 0, 0],
        [1, 1, 0],
        [0, 1, 0],
      ],
      weights: [1, Math.SQRT1_2, 1],
    },
    {
      points: [
        [0, 1, 0],
        [-1, 1, 0],
        [-1, 0, 0],
      ],
      weights: [3, 3 * Math.SQRT1_2, 3],
    },
  ];
  const homogeneous = (points, weights) => points.map((point, k) => new Vector4(...point, weights[k]));
  const expectRound = (pointAt) =>
    expectClose(
      range(9)
        .map((k) => pointAt(k / 8))
        .map(({ x, y }) => Math.hypot(x, y)),
      Array(9).fill(1),
    );

  it("join into a curve that three.js finds round", () => {
    const joined = joinCurves(arcs);
    const peer = new NURBSCurve(2, wholeKnotsOf(joined), homogeneous(joined.points, joined.weights));
    expectRound((t) => peer.getPoint(t));
  });

  it("join into a surface that three.js finds round", () => {
    const { points, weights, u, v } = joinPatches(
      arcs.map((arc) => [
        {
          points: arc.points.map(([x, y]) => [0, 1].map((z) => [x, y, z])),
          weights: arc.weights.map((weight) => [weight, weight]),
        },
      ]),
    );
    const peer = new NURBSSurface(
      2,
      1,
      wholeKnotsOf(u),
      wholeKnotsOf(v),
      points.map((row, i) => homogeneous(row, weights[i])),
    );
    expectRound((t) => {
      const point = new Vector3();
      peer.getPoint(t, 0.5, point);
      return point;
    });
  });
});
