import { parseXml } from "@rgrove/parse-xml";
import { describe, expect, it } from "vitest";
import { DEFAULT_FIGURES } from "../../../src/app/state/figures.ts";
import { draggedValue, isStopped, SLIDER_STEPS, stepOf, steppedValue } from "../../../src/app/ui/slider.ts";
import { operatorSurface } from "../../../src/figures/approximation/inputs.ts";
import { errorTable, largestError2 } from "../../../src/figures/approximation/two-variables.ts";
import { tableLatex } from "../../../src/figures/table.ts";
import { columnsCsv } from "../../../src/formats/write/columns.ts";
import { extentOfValues, seededRandom } from "../../../src/basis/numbers.ts";
import { chunk } from "../../../src/geometry/collections.ts";
import { largestDistance } from "../../../src/geometry/evaluate/distance.ts";
import { pathLength } from "../../../src/geometry/polygon.ts";
import { add, boundsOf, centreOf, normalize, scale } from "../../../src/geometry/vector.ts";
import { operator2, tessellate, writeModel } from "../../../src/index.ts";
import { buildMesh } from "../../../src/mesh/mesh.ts";
import { chooseLayout } from "../../../src/mesh/tessellate.ts";
import { triangleBudget } from "../../../src/mesh/triangles.ts";
import { upright } from "../../../src/figures/surface/camera.ts";
import { closeUpLayout } from "../../../src/figures/surface/close-up.ts";
import { label, toXml } from "../../../src/figures/markup.ts";
import { projectionOf } from "../../../src/figures/surface/projection.ts";
import { expectClose } from "../../support/close.ts";
import { textOf } from "../../support/exports.ts";
import { tripleAt } from "../../support/mesh-checks.ts";
import { distanceToMesh } from "../../support/mesh-distance.ts";
import { range, sum } from "../../support/papers.ts";
import { example, gridOf, lupas, mapPoints } from "../../support/shapes.ts";

const svgOf = async (model, options) => textOf(await writeModel(model, "svg", options));
const elementsIn = (node) =>
  (node.children ?? []).flatMap((child) => (child.name ? [child, ...elementsIn(child)] : []));
const wordsOf = (svg) =>
  elementsIn(parseXml(svg))
    .filter(({ name }) => name === "text")
    .map(({ text }) => text.replace(/(?<=\d)=/g, " ="));
const pointsOfPath = ({ attributes: { d } }) => chunk((d.match(/-?[\d.]+/g) ?? []).map(Number), 2);
const ball = (radius, centre) => mapPoints(example("sphere"), (point) => add(scale(point, radius), centre));

describe("a figure", () => {
  it("of six panels is small, all vectors, and says what each is", async () => {
    const svg = await svgOf(example("wave"), {
      vary: { q1: [1, 0.5, 0.1], q2: [1, 0.3] },
      show: ["net", "axes", "labels"],
    });
    expect(svg.length).toBeLessThan(3e6);
    expect(svg.match(/<image|<script|NaN/g)).toBeNull();
    expect(wordsOf(svg).filter((text) => text.startsWith("q"))).toEqual(
      [1, 0.3].flatMap((q2) => [1, 0.5, 0.1].map((q1) => `q1 = ${q1}, q2 = ${q2}`)),
    );
    expect(wordsOf(svg)).toEqual(
      expect.arrayContaining(["x", "y", "z", "P00", "control net", "Lupaş (p,q), p1 = 1, p2 = 1"]),
    );
  });

  it("draws a sphere's outline as a circle", async () => {
    const paths = elementsIn(parseXml(await svgOf(example("sphere"), { show: [], view: [0, 0] })));
    const outline = pointsOfPath(paths.find(({ attributes }) => attributes["stroke-width"] === "1.1"));
    const centre = centreOf(boundsOf(outline.map((point) => [...point, 0])));
    const [least, most] = extentOfValues(outline.map(([x, y]) => Math.hypot(x - centre[0], y - centre[1])));
    expect(outline.length).toBeGreaterThan(100);
    expect(most).toBeGreaterThan(150);
    expect(most - least).toBeLessThan(0.3);
  });

  it("leaves out all that is hidden", async () => {
    const [outer, inner] = [ball(1, [0, 0, 0]), ball(0.5, [0.1, 0, 0])];
    const options = { show: [], isolines: 4 };
    const linesIn = async (model) =>
      elementsIn(parseXml(await svgOf(model, options)))
        .filter(({ attributes }) => attributes.stroke && attributes.d)
        .map((path) =>
          sum(
            path.attributes.d
              .split("M")
              .map((d) => pathLength(pointsOfPath({ attributes: { d } }).map((point) => [...point, 0]))),
          ),
        );
    expectClose(
      await linesIn({ ...outer, patches: [...outer.patches, ...inner.patches] }),
      await linesIn(outer),
      0.01,
    );
  });

  it("keeps a name as text", async () => {
    const name = '</title><script>"&\u0001';
    expect(parseXml(await svgOf({ ...example("dome"), name })).root.children[0].text).toBe(
      name.replace("\u0001", " "),
    );
    expect(toXml(label("a_{<b>}", { x: 0, y: 0 }))).not.toContain("<b>");
  });

  it.each([
    [{ h1: [1] }, /"h1"/],
    [{ q1: [1, 1e9] }, /limit of 0.001 to 1,000/],
    [{ q: [1], q2: [2] }, /same parameter/],
    [{ q1: [1, 2, 3, 4, 5], q2: [1] }, /1 to 4/],
    [{ q1: [1], q2: [1], p1: [1] }, /at most two/],
  ])("cannot vary %j", (vary, cause) => expect(svgOf(example("dome"), { vary })).rejects.toThrow(cause));
});

it("the largest distance between two settings is that between their fine meshes", () => {
  const [first, second] = [1, 0.05].map((q) => ({ ...example("wave"), u: lupas(q) }));
  const [away, { positions }] = [
    distanceToMesh(tessellate(first, { tolerance: 5e-4 })),
    tessellate(second, { segments: 140 }),
  ];
  expectClose(
    largestDistance(second, first),
    Math.max(...range(positions.length / 3).map((k) => away(tripleAt(positions, k)))),
    2e-3,
  );
  expect(largestDistance(first, { ...first, u: { family: "lupas", p: 3, q: 3 } })).toBe(0);
});

it("a close-up meets half a pixel where the camera looks, and leaves the rest coarse", () => {
  const sphere = example("sphere");
  const spot = normalize([1, -1, 1]);
  const camera = {
    origin: [0, 0, 0],
    unit: 1,
    target: upright(spot, "z"),
    position: scale(upright(spot, "z"), 1.05),
  };
  const view = { camera, isOrthographic: false, size: { width: 900, height: 700 } };
  const layout = closeUpLayout(sphere, chooseLayout(sphere, {}).grids, view, 1e6);
  const away = distanceToMesh(buildMesh(sphere, layout, [0, 0, 0]));
  const pixel = projectionOf(camera, "z", false, view.size).unitsPerPixel(spot);
  const random = seededRandom(1);
  for (const _ of range(200))
    expect(away(normalize(spot.map((c) => c + 0.02 * (random() - 0.5)))) / pixel, `${_}`).toBeLessThan(0.5);
  expect(triangleBudget(layout)).toBeLessThan(60_000);
  expect(
    closeUpLayout(
      sphere,
      layout.grids,
      { ...view, camera: { ...camera, position: scale(camera.position, 6) } },
      1e6,
    ),
  ).toBeNull();
});

describe("the operator in two variables", () => {
  const settings = {
    ...DEFAULT_FIGURES.approximation,
    f2: "x^2 + y^2",
    degrees: "4, 50",
    u: lupas(1),
    v: lupas(1),
  };

  it("has the errors that theory gives, as CSV and LaTeX", () => {
    const rows = errorTable(settings);
    expectClose(
      rows.results.map(([, errors]) => errors),
      [
        [1 / 8, 0.01],
        [1 / 8, 0.01],
      ],
    );
    expect(columnsCsv([...rows.inputs, ...rows.results]).split(/\r?\n/)[1]).toMatch(/^4,0.12[45]/);
    expect(tableLatex(rows)).toContain("$50$ & $1.000 \\times 10^{-2}$");
  });

  it("has the largest error that a dense search finds", () => {
    const [bases, f] = [[lupas(0.4), lupas(3)], (x, y) => Math.sin(7 * x) * Math.cos(3 * y)];
    const approximation = operator2(bases, [8, 5], f);
    const dense = Math.max(
      ...gridOf(200, 200, (i, j) => Math.abs(approximation(i / 200, j / 200) - f(i / 200, j / 200))).flat(),
    );
    const found = largestError2({ u: bases[0], v: bases[1] }, [8, 5], f);
    expect(found).toBeGreaterThanOrEqual(dense);
    expect(found).toBeLessThan(1.001 * dense);
  });

  it("does not give its name to a net of its samples", () =>
    expect(operatorSurface(settings).name).toBe("Samples of x^2 + y^2"));
});

it("a slider gives 0.5 to 1 a fifth of its track, reaches its ends, and knows when it is stopped", () => {
  const slider = { range: [0.001, 1000], log: true, detent: 1 };
  expect((stepOf(1, slider) - stepOf(0.5, slider)) / SLIDER_STEPS).toBeGreaterThan(0.2);
  expect([0, SLIDER_STEPS / 2, SLIDER_STEPS].map((step) => draggedValue(step, slider))).toEqual([
    0.001, 1, 1000,
  ]);
  expect([0, 200].map((step) => isStopped(step, { ...slider, stops: [0.01, 1e4] }))).toEqual([true, false]);
  let [value, presses] = [0.001, 0];
  while (value < 1000 && presses++ < SLIDER_STEPS) value = steppedValue(value, 1, slider);
  expect(value).toBe(1000);
});
