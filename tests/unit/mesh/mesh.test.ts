import { Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { kernelOf } from "../../../src/basis/basis.ts";
import { modelOf } from "../../../src/geometry/model.ts";
import { elevateSurface, evaluateSurface, surfaceOf, tessellate } from "../../../src/index.ts";
import { fieldOn } from "../../../src/mesh/analysis.ts";
import { traceIsolines } from "../../../src/mesh/lines.ts";
import { evenLayout } from "../../../src/mesh/ties.ts";
import { expectClose } from "../../support/close.ts";
import {
  expectSound,
  triangleCount,
  trianglesOf,
  tripleAt,
  unmatchedSides,
  volumeOf,
} from "../../support/mesh-checks.ts";
import { paperSurface, range, sum } from "../../support/papers.ts";
import {
  bumpyModel,
  bumpyNet,
  cube,
  example,
  forAll,
  gridOf,
  lupas,
  mapPoints,
  phillips,
  sheet,
  surfaces,
  turn,
} from "../../support/shapes.ts";

const QUALITIES = [{ segments: 7 }, { tolerance: 0.01 }, { tolerance: 100 }];
const vertices = (mesh) => range(mesh.positions.length / 3);

function expectRadialNormals(mesh, tolerance) {
  for (const k of vertices(mesh)) {
    const radial = new Vector3().fromArray(mesh.positions, 3 * k).normalize();
    expectClose(tripleAt(mesh.normals, k), radial.toArray(), tolerance);
  }
}

describe("vertices", () => {
  it("lie on the papers' surface, with its normals", () => {
    forAll([surfaces()], (surface) => {
      const mesh = tessellate(modelOf({ u: surface.u, v: surface.v, patches: [surface] }), { segments: 4 });
      for (const k of vertices(mesh)) {
        const u = kernelOf(surface.u).parameterAt(surface.points.length - 1, mesh.uvs[2 * k]);
        const v = kernelOf(surface.v).parameterAt(surface.points[0].length - 1, mesh.uvs[2 * k + 1]);
        expectClose(tripleAt(mesh.positions, k), paperSurface(surface, u, v), 1e-6);
        expectClose(tripleAt(mesh.normals, k), evaluateSurface(surface, u, v).normal, 1e-6);
      }
    });
  });

  it("wind anticlockwise about their normals", () => {
    const mesh = tessellate(bumpyModel(3, 4, lupas(0.3)), { tolerance: 1e-3 });
    const agreement = trianglesOf(mesh).map((triangle, k) =>
      triangle.getNormal(new Vector3()).dot(new Vector3().fromArray(mesh.normals, 3 * mesh.indices[3 * k])),
    );
    expect(Math.min(...agreement)).toBeGreaterThan(0.8);
  });

  it("have the limit normal at a collapsed edge", () => {
    const sphere = example("sphere");
    for (const model of [
      sphere,
      { ...sphere, u: sphere.v, v: sphere.u, patches: sphere.patches.map(turn) },
    ]) {
      const mesh = tessellate(model, { segments: 6 });
      expectRadialNormals(mesh, 1e-5);
    }
  });

  it.each([0.001, 1000])("keep true normals at degree 30 with q/p = %d", (q) => {
    const points = gridOf(30, 30, (i, j) => [i, j, 2 * i - j]);
    const mesh = tessellate(modelOf({ u: lupas(q), v: lupas(1 / q), patches: [{ points }] }), {
      segments: 47,
    });
    expectClose(
      [...mesh.normals],
      vertices(mesh).map(() => [-2, 1, 1].map((c) => c / Math.sqrt(6))),
      1e-6,
    );
  });
});

describe("a closed model is watertight", () => {
  it.each(["sphere", "torus"])("such as the %s, at any ratio", (name) => {
    for (const quality of QUALITIES) {
      for (const weld of [false, true]) {
        for (const bases of [{}, { u: lupas(0.001), v: lupas(7) }, { u: phillips(0.5), v: phillips(0.8) }]) {
          const mesh = tessellate({ ...example(name), ...bases }, { ...quality, weld });
          expect(unmatchedSides(mesh)).toEqual([]);
          expect(volumeOf(mesh)).toBeGreaterThan(0);
        }
      }
    }
  });

  it("with seams that run backwards or join u to v", () => {
    const patches = cube(0.4).map((patch, k) => range(k).reduce(turn, patch));
    for (const quality of QUALITIES)
      expect(unmatchedSides(tessellate(modelOf({ u: lupas(0.25), v: lupas(4), patches }), quality))).toEqual(
        [],
      );
  });

  it.each([lupas(1), lupas(0.3), phillips(0.6)])("with seams between different degrees in %j", (basis) => {
    const torus = { ...example("torus"), u: basis, v: basis };
    const raised = (k) => elevateSurface(elevateSurface(surfaceOf(torus, k), "u"), "v");
    const patches = torus.patches.map((patch, k) => (k % 3 === 0 ? raised(k) : patch));
    for (const quality of QUALITIES)
      expect(unmatchedSides(tessellate({ ...torus, patches }, quality))).toEqual([]);
  });

  it("though its shared points differ by rounding", () => {
    let count = 0;
    const noisy = mapPoints(example("sphere"), (point) => point.map((c) => c + 3e-8 * Math.sin(count++)));
    const mesh = tessellate(noisy, { tolerance: 0.01, weld: true });
    expect(unmatchedSides(mesh)).toEqual([]);
    expectRadialNormals(mesh, 1e-3);
  });
});

describe("welding", () => {
  it("shares the vertices of smooth seams", () => {
    const patches = mapPoints({ patches: sheet(3) }, ([x, y]) => [x, y, x + y]).patches;
    expect(vertices(tessellate(modelOf({ patches }), { segments: 2, weld: true }))).toHaveLength(7 * 7);
  });

  it("keeps creases sharp", () => {
    const mesh = tessellate(modelOf({ patches: cube(0) }), { segments: 2, weld: true });
    expect(vertices(mesh)).toHaveLength(6 * 9);
    expectClose([...mesh.normals], [...mesh.normals].map(Math.round), 1e-7);
  });

  it.each(["sphere", "dome", "vase"])(
    "leaves the %s no triangle without area, and a texture without overlap",
    (name) => {
      const mesh = tessellate(example(name), { segments: 5, weld: true });
      expectSound(mesh);
      expect(Math.min(...trianglesOf(mesh).map((triangle) => triangle.getArea()))).toBeGreaterThan(1e-6);
      const centres = range(triangleCount(mesh)).map((k) =>
        [0, 1]
          .map((c) =>
            sum(range(3).map((corner) => mesh.uvs[2 * mesh.indices[3 * k + corner] + c])).toFixed(5),
          )
          .join(),
      );
      expect(new Set(centres).size).toBe(centres.length);
    },
  );
});

describe("`into`", () => {
  const [before, after] = [0.5, 0.2].map((q) => bumpyModel(3, 3, lupas(q)));
  const BUFFERS = ["positions", "normals", "uvs", "indices"];
  const OPTIONS = [{ segments: 12 }, { segments: 5 }, { segments: 12, weld: true }, { tolerance: 0.02 }];

  it("gives the mesh that a fresh call gives, whatever came before", () => {
    const models = [after, example("sphere"), { ...example("sphere"), u: lupas(0.1) }];
    const calls = models.flatMap((model) => OPTIONS.map((options) => ({ model, options })));
    for (const first of calls) {
      for (const { model, options } of calls) {
        const into = tessellate(first.model, first.options);
        expect(tessellate(model, { ...options, into })).toEqual(tessellate(model, options));
      }
    }
  });

  it.each(OPTIONS)("keeps the memory for %j", (options) => {
    const into = tessellate(before, { segments: 12 });
    const mesh = tessellate(after, { ...options, into });
    for (const name of BUFFERS) expect(mesh[name].buffer).toBe(into[name].buffer);
  });
});

describe("degenerate nets", () => {
  const net = bumpyNet(3, 3);
  const NETS = {
    "the origin": gridOf(2, 2, () => [0, 0, 0]),
    "a point": gridOf(3, 3, () => [1, 2, 3]),
    "a line": gridOf(3, 3, (i, j) => [i + j, 2 * (i + j), 0.3 * (i + j)]),
    "one curve": gridOf(3, 3, (i) => net[i][0]),
    "repeated rows": [net[0], net[0], net[3], net[3]],
    "a fold": [net[0], net[3], net[0]],
  };

  it.each(Object.keys(NETS))("such as %s give a sound mesh", (name) => {
    for (const basis of [lupas(1), lupas(0.001), phillips(0.5)]) {
      for (const options of [{}, { segments: 5 }, { segments: 5, weld: true }, { weld: true }])
        expectSound(tessellate(modelOf({ u: basis, v: basis, patches: [{ points: NETS[name] }] }), options));
    }
  });

  it("and no patches give an empty mesh", () => {
    for (const quality of QUALITIES)
      expect(tessellate(modelOf({}), { ...quality, weld: true }).indices).toHaveLength(0);
  });

  it("and weights beyond a double's range are refused", () => {
    const weights = gridOf(3, 3, (i, j) => (i === 1 && j === 1 ? 1e300 : 1e-300));
    for (const quality of [{ segments: 4 }, {}])
      expect(() => tessellate(modelOf({ patches: [{ points: net, weights }] }), quality)).toThrow(
        "weights span too much",
      );
  });
});

describe("what is drawn on a surface", () => {
  it("has isoparametric lines at even parameters", () => {
    const model = bumpyModel(3, 2, lupas(0.3));
    const { positions, indices } = traceIsolines(
      model,
      evenLayout(model, 6),
      { u: 5, v: 0, spacing: "parameter" },
      [0, 0, 0],
    );
    expect(indices).toHaveLength(2 * 5 * 6);
    for (const line of range(5))
      expectClose(tripleAt(positions, 7 * line + 6), paperSurface(surfaceOf(model), line / 4, 1), 1e-6);
  });

  it("has influences that sum to 1, and no distance from a classical surface to itself", () => {
    const model = bumpyModel(2, 2, lupas(2, 2));
    const points = gridOf(2, 2, (i, j) => ({ patch: 0, i, j })).flat();
    expectClose(fieldOn(model, 0, { kind: "influence", points })(0.3, 0.6), 1);
    expectClose(fieldOn(model, 0, { kind: "distance" })(0.3, 0.6), 0);
  });
});
