import { CATALOGUE } from "../../src/basis/language/catalogue.ts";
import { seededRandom } from "../../src/basis/numbers.ts";
import { modelBounds, modelSize } from "../../src/geometry/model.ts";
import { centreOf, cross, distance, dot, length } from "../../src/geometry/vector.ts";
import { capOpenings, parseModel, readModel, revolve, tessellate, typedBasis } from "../../src/index.ts";
import { corpusBytes, hasCorpus } from "../support/corpus.ts";
import { harnessWith } from "../support/harness.ts";
import { example } from "./scene.ts";
import { expect, test } from "./viewer.ts";

const harnesses = {};
test.beforeEach(async ({ page }, { title }) => {
  const three = title.includes("oldest") ? "three-oldest" : "three";
  await page.addScriptTag({ content: (harnesses[three] ??= await harnessWith(three)) });
});
test.use({
  tolerated: /Multiple instances of Three|READ-usage buffer|Attachment has zero size|Texture dimensions must/,
});

const lupas = (q) => ({ family: "lupas", p: 1, q });

function bumpy(degree, u, v, shift = 0) {
  const random = seededRandom(degree);
  const grid = (make) =>
    Array.from({ length: degree + 1 }, (_, i) => Array.from({ length: degree + 1 }, (_, j) => make(i, j)));
  const points = grid((i, j) => [
    shift + i + 0.4 * random(),
    shift + j + 0.4 * random(),
    shift + 2 * random(),
  ]);
  return {
    format: "lupas",
    version: 1,
    u,
    v,
    patches: [{ points, weights: grid(() => 0.5 + 2 * random()) }],
  };
}

async function expectAgreement(page, json, segments, refine = false) {
  const model = parseModel(json);
  const origin = centreOf(modelBounds(model));
  const cpu = tessellate(model, { segments, origin });
  const gpu = await page.evaluate((request) => window.readVertices(...request), [json, segments, refine]);
  expect(gpu.positions.length).toBe(cpu.positions.length / 3);
  const gaps = gpu.positions.map((point, k) =>
    distance(
      point,
      origin.map((at, c) => at + cpu.positions[3 * k + c]),
    ),
  );
  const angles = gpu.normals.map((normal, k) => {
    const wanted = cpu.normals.subarray(3 * k, 3 * k + 3);
    return Math.abs(length(normal) - 1) < 1e-3
      ? Math.atan2(length(cross(normal, wanted)), dot(normal, wanted))
      : NaN;
  });
  const which = JSON.stringify([json.u, json.v]);
  expect(Math.max(...gaps) / modelSize(model), which).toBeLessThan(1e-5);
  expect((Math.max(...angles) * 180) / Math.PI, which).toBeLessThan(0.5);
  return { cpu, gpu };
}

for (const degree of [3, 30]) {
  test(`the vertex shader agrees with the CPU at degree ${degree}, near and far`, async ({ page }) => {
    for (const ratio of [0.001, 0.5, 1, 1000]) {
      for (const shift of [0, 1e6])
        await expectAgreement(page, bumpy(degree, lupas(ratio), lupas(ratio), shift), 23);
    }
  });
}

test("it agrees in the polynomial families, also where they go negative", async ({ page }) => {
  await expectAgreement(
    page,
    bumpy(5, { family: "pq-bernstein", p: 15, q: 2 }, { family: "h-bernstein", h: 0.25 }),
    16,
  );
  const negative = { family: "q-gamma", q: 1.05, gamma: 1, interval: [2, 5] };
  await expectAgreement(page, bumpy(4, negative, { ...negative, q: -0.5 }), 16);
});

test("it agrees in typed bases: a polynomial, a crowded rational and a trigonometric one", async ({
  page,
}) => {
  const typed = (name, values) => typedBasis(CATALOGUE.get(name), values);
  for (const [u, v] of [
    [typed("lambda-bernstein", { λ: 2 }), typed("lupas-q", { q: 0.05 })],
    [typed("gt-bezier"), lupas(0.3)],
  ])
    await expectAgreement(page, { ...bumpy(4, u, v), version: 2 }, 16);
});

test("it agrees at poles, and gives both sides of a seam the same bits", async ({ page }) => {
  for (const name of ["sphere", "vase"]) {
    for (const ratio of [0.001, 0.4, 1]) {
      const { cpu, gpu } = await expectAgreement(
        page,
        { ...example(name), u: lupas(ratio), v: lupas(1 / ratio) },
        7,
      );
      const cpuPlaces = new Set(gpu.positions.map((_, k) => cpu.positions.subarray(3 * k, 3 * k + 3).join()));
      expect(new Set(gpu.positions.map(String)).size).toBe(cpuPlaces.size);
    }
  }
});

test("it agrees on splines, with spans of their own ratio and with caps", async ({ page }) => {
  const ring = revolve({
    basis: lupas(1),
    points: [
      [1, 0, 0],
      [2, 1, 0],
      [1, 2, 0],
    ],
  });
  for (const model of [example("faceted-vase"), example("boat"), capOpenings(ring)])
    for (const ratio of [0.001, 0.4])
      await expectAgreement(page, { ...model, u: lupas(ratio), v: lupas(ratio) }, 5);
});

test("it agrees on real models with collapsed edges, repeated points and seams that open", async ({
  page,
}) => {
  test.skip(!hasCorpus, "the corpus is absent");
  for (const file of ["bpt/mkeeter_teapot.bpt", "bpt/geonum2016_gumbo.bpt"]) {
    const { model } = readModel(corpusBytes(file));
    await expectAgreement(page, { ...model, u: lupas(0.3), v: lupas(0.3) }, 5);
    // Straight u-to-v seams stay closed at unequal ratios, which moves their samples.
    await expectAgreement(page, { ...model, u: lupas(0.05), v: lupas(1) }, 5, true);
  }
});

const ON_GPU = [
  "a shadow",
  "overrideMaterial",
  "OutlinePass",
  "SSAOPass",
  "void main(void)",
  "a shared material",
  "a late onBeforeCompile",
  "displacement",
  "an empty render target",
];
const ON_CPU = ["a second renderer", "small textures", "WebGPURenderer"];

for (const version of ["newest", "oldest"]) {
  test(`with the ${version} three.js, a changed surface draws as an ordinary mesh does, and is evaluated once`, async ({
    page,
  }) => {
    for (const use of [...ON_GPU, ...ON_CPU]) {
      const { wrong, moved, ...rest } = await page.evaluate(
        (request) => window.compareUse(...request),
        [use, { ...example("wave"), u: lupas(0.01), v: lupas(0.01) }],
      );
      expect([wrong < 0.002, moved > 0.01, rest], `${use}: ${wrong}, ${moved}`).toEqual([
        true,
        true,
        { evaluations: Number(ON_GPU.includes(use)), exported: ["POSITION", "NORMAL", "TEXCOORD_0"] },
      ]);
    }
  });
}
