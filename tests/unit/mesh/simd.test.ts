import { afterEach, describe, expect, it, vi } from "vitest";
import { seededRandom } from "../../../src/basis/numbers.ts";
import { chunk } from "../../../src/geometry/collections.ts";
import { modelOf, modelSize } from "../../../src/geometry/model.ts";
import { fitSurface, tessellate } from "../../../src/index.ts";
import { QUICK_ROUNDING } from "../../../src/mesh/quick-rows.ts";
import { Workspace } from "../../../src/simd/workspace.ts";
import { bumpyModel, bumpyNet, example, gridOf, lupas, phillips } from "../../support/shapes.ts";

afterEach(() => vi.unstubAllGlobals());

/** The library as a page has it whose security policy forbids WebAssembly. */
async function plainTessellate(model, options) {
  const Module = vi.fn(function () {
    throw new Error("forbidden");
  });
  vi.stubGlobal("WebAssembly", { Module });
  vi.resetModules();
  const mesh = (await import("../../../src/index.ts")).tessellate(model, options);
  vi.unstubAllGlobals();
  return { mesh, hasAsked: Module.mock.calls.length > 0 };
}

const weighted = (m, n, q, span) => {
  const random = seededRandom(m + n);
  return modelOf({
    u: lupas(q),
    v: lupas(1 / q),
    patches: [{ points: bumpyNet(m, n), weights: gridOf(m, n, () => span ** random()) }],
  });
};
const furthest = (a, b) => a.reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);

describe("WebAssembly and the plain loop", () => {
  it("are both there", () => expect(Workspace.create()).not.toBeNull());

  it.each([
    ["degree 1", weighted(1, 1, 1, 3), 64],
    ["degree 3", weighted(3, 3, 0.5, 900), 65],
    ["degree 5 × 20", weighted(5, 20, 0.3, 10), 66],
    ["degree 30", weighted(30, 30, 1, 4), 67],
    ["degree 30 at extreme ratios", weighted(30, 30, 0.001, 900), 70],
    ["poles and seams", { ...example("sphere"), u: lupas(0.2), v: lupas(0.2) }, 31],
  ])("give the same vertices for %s", async (_, model, segments) => {
    const [quick, { mesh: plain, hasAsked }] = [
      tessellate(model, { segments }),
      await plainTessellate(model, { segments }),
    ];
    expect(hasAsked).toBe(true);
    expect(furthest(quick.positions, plain.positions)).toBeLessThan((QUICK_ROUNDING / 3) * modelSize(model));
    expect(furthest(quick.normals, plain.normals)).toBeLessThan((0.02 * Math.PI) / 180);
    const placesIn = ({ positions }) => new Set(chunk([...positions], 3).map(String)).size;
    expect(placesIn(quick)).toBe(placesIn(plain));
  });

  it.each([
    ["wide weights", weighted(3, 3, 0.5, 1e8)],
    ["a negative basis", bumpyModel(8, 8, phillips(1.2))],
    [
      "a wild net",
      fitSurface({ f: (x, y) => Math.abs(x - 0.4) * y }, { degree: 25, q1: 1, q2: 1, smooth: 0 }).model,
    ],
  ])("keep to 64 bits for %s", async (_, model) =>
    expect(
      furthest(
        tessellate(model, { segments: 70 }).positions,
        (await plainTessellate(model, { segments: 70 })).mesh.positions,
      ),
    ).toBe(0),
  );

  it.each([example("vase"), weighted(12, 7, 0.05, 50)])(
    "choose the same samples for a tolerance",
    async (model) => {
      const [quick, { mesh: plain }] = [
        tessellate(model, { tolerance: 0.004 }),
        await plainTessellate(model, { tolerance: 0.004 }),
      ];
      expect([quick.error, quick.indices.length, furthest(quick.positions, plain.positions)]).toEqual([
        plain.error,
        plain.indices.length,
        0,
      ]);
    },
  );
});
