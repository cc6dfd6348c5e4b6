import { expect, it, vi } from "vitest";
import { parameterControls } from "../../../src/app/ui/basis-controls.tsx";
import { familyArgument } from "../../../src/cli/family.ts";
import { applyShapeOptions } from "../../../src/cli/shape-options.ts";
import {
  elevateSurface,
  operatorNodes,
  parseModel,
  stringifyModel,
  surfaceOf,
  tessellate,
} from "../../../src/index.ts";
import { bumpyModel, lupas } from "../../support/shapes.ts";

// A family that is only listed, with parameter names that nothing else knows.
vi.mock("../../../src/basis/families/all.ts", async (original) => {
  const { lupasKernel } = await import("../../../src/basis/lupas-kernel.ts");
  const parameter = { key: "tension", symbol: "τ", neutral: 0, positive: false, slider: [0, 5], sweepTo: 2 };
  const taut = {
    name: "taut",
    label: "Taut",
    parameters: [parameter],
    hasInterval: false,
    kernel: ({ tension }) => lupasKernel(Math.exp(-tension)),
  };
  return { ...(await original()), taut };
});

it("a family is one file: files, flags, the panel, operations and meshes all take it", () => {
  const same = bumpyModel(3, 3, lupas(Math.exp(-1)));
  const flagged = applyShapeOptions(bumpyModel(3, 3, lupas(1)), {
    family: familyArgument("taut"),
    tension: 1,
  });
  const model = parseModel(JSON.parse(stringifyModel(flagged)));
  expect(Object.values(parameterControls(model.u, "1", () => true))).toMatchObject([
    { label: "τ1", value: 1 },
  ]);
  expect(tessellate(model).positions).toEqual(tessellate(same).positions);
  expect(elevateSurface(surfaceOf(model), "u").points).toEqual(elevateSurface(surfaceOf(same), "u").points);
  expect(operatorNodes(model.u, 5)).toEqual(operatorNodes(same.u, 5));
});
