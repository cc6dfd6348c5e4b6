import { describe, it } from "vitest";
import { kernelOf } from "../../../src/basis/basis.ts";
import { basisDerivatives, basisValues } from "../../../src/basis/values.ts";
import { evaluateSurface } from "../../../src/geometry/evaluate/surface.ts";
import { modelOf } from "../../../src/geometry/model.ts";
import { surfaceOf } from "../../../src/index.ts";
import vectors from "../../fixtures/vectors.json";
import { expectClose } from "../../support/close.ts";

describe("values computed in exact rational arithmetic", () => {
  it("match the basis functions and their derivatives", () => {
    for (const { basis, degree, t, values, derivatives } of vectors.bases) {
      expectClose(basisValues(basis, degree, t), values);
      expectClose(basisDerivatives(basis, degree, t).first, derivatives, 1e-8);
    }
  });

  it("are reached by position too", () => {
    for (const { basis, degree, t, values } of vectors.bases) {
      const kernel = kernelOf(basis);
      const x = kernel.positionOf(degree, t);
      expectClose(Array.from(kernel.atPosition(degree, x).values), values);
      expectClose(kernel.parameterAt(degree, x), t, 1e-11);
    }
  });

  it.each(vectors.surfaces.map((entry, index) => ({ ...entry, index })))(
    "match surface $index",
    ({ model, samples }) => {
      for (const sample of samples) {
        const found = evaluateSurface(surfaceOf(modelOf(model)), sample.u, sample.v);
        expectClose(found.point, sample.point);
        for (const key of ["du", "dv", "normal", "gaussian", "mean"])
          expectClose(found[key], sample[key], 1e-8);
      }
    },
  );
});
