import { SHADINGS } from "../../src/app/state/settings.ts";
import { surfaceAlong } from "../../src/geometry/evaluate/surface.ts";
import { parseModel, readModel, surfaceOf } from "../../src/index.ts";
import { fieldOn, fieldRange, isSigned } from "../../src/mesh/analysis.ts";
import { colorOf } from "../../src/mesh/color-scale.ts";
import { caseBytes } from "../support/shapes.ts";
import { chooseExample, difference, example, locator, picture, pixelOf, settled, visit } from "./scene.ts";
import {
  button,
  downloaded,
  expect,
  expectNear,
  field,
  openContent,
  openSection,
  savedModel,
  test,
  type,
} from "./viewer.ts";

test.beforeEach(({ page }) => visit(page));

async function reading(page, name) {
  return (await page.locator(`.probe dt:text-is("${name}") + dd`).innerText()).split(", ").map(Number);
}

async function colorAt(page, point) {
  const [{ x, y }, box] = [(await locator(page))(point), await page.locator("canvas").boundingBox()];
  return (
    await pixelOf(page, await picture(page), [(x - box.x) / box.width, (y - box.y) / box.height])
  ).rgba.slice(0, 3);
}

test("the probe reads 1/R² on the exact sphere, under the pointer, with either camera", async ({ page }) => {
  const sphere = example("sphere");
  const patches = sphere.patches.map((patch) => ({
    ...patch,
    points: patch.points.map((row) => row.map((point) => point.map((value) => 2.5 * value))),
  }));
  await openContent(page, "sphere.json", { ...sphere, patches });
  await expect(page).toHaveTitle("Sphere – Lupas");
  await button(page, "Probe the surface").click();
  for (const place of [
    { x: 380, y: 260 },
    { x: 300, y: 330 },
  ]) {
    await settled(page);
    await page.mouse.move(place.x, place.y, { steps: 2 });
    await expect(page.locator(".probe")).toBeVisible();
    const position = await reading(page, "Position");
    expect(await reading(page, "Gaussian K")).toEqual([0.16]);
    expect(await reading(page, "Mean H")).toEqual([-0.4]);
    expectNear(
      await reading(page, "Normal"),
      position.map((value) => value / 2.5),
      1e-3,
    );
    expectNear(Object.values((await locator(page))(position)), Object.values(place), 1.5);
    await button(page, "Orthographic camera").click();
  }
});

test("a saddle and a dome fall on opposite sides of the curvature scale", async ({ page }) => {
  await page.getByLabel("Shading").selectOption("Gaussian curvature");
  await page.getByLabel("Isoparametric lines").uncheck();
  const warmth = {};
  for (const name of ["Saddle", "Dome"]) {
    await chooseExample(page, name);
    await page.getByLabel("Control net").uncheck();
    const [red, , blue] = await colorAt(
      page,
      surfaceAlong(surfaceOf(parseModel(example(name.toLowerCase()))))(0.55, 0.4).point,
    );
    warmth[name] = red - blue;
  }
  expect(warmth.Saddle).toBeLessThan(-50);
  expect(warmth.Dome).toBeGreaterThan(50);
  await expect(page.locator(".legend")).toContainText(/Gaussian curvature≤ −[\d.]+0≥ [\d.]+/);
});

test("the shader colours each analysis as the CPU does, on both paths", async ({ page }) => {
  await page.getByLabel("Isoparametric lines").uncheck();
  for (let step = 0; step < 13; step++) await page.keyboard.press("]");
  await openSection(page, "Mesh");
  const model = parseModel(example("wave"));
  const [x, y] = [0.45, 0.4];
  const fields = [
    { kind: "gaussian" },
    { kind: "mean" },
    { kind: "distance" },
    { kind: "influence", points: [{ patch: 0, i: 2, j: 2 }] },
  ];
  for (const [k, analysis] of fields.entries()) {
    await page.getByLabel("Tessellation").selectOption(k % 2 ? "CPU" : "Vertex shader");
    await page.getByLabel("Shading").selectOption(SHADINGS[analysis.kind]);
    await page.getByLabel("Control net").uncheck();
    await expect(page.locator(".status")).toContainText(/\d\d,\d{3} triangles/);
    const seen = (await colorAt(page, surfaceAlong(surfaceOf(model))(x, y).point)).map(
      (value) => ((value / 255 + 0.055) / 1.055) ** 2.4,
    );
    const wanted = colorOf(
      fieldOn(model, 0, analysis)(x, y),
      fieldRange(model, analysis),
      isSigned(analysis),
    );
    // Shading dims all three channels alike.
    const hue = (color) => color.map((value) => value / (color[0] + color[1] + color[2]));
    expectNear(hue(seen), hue(wanted), 0.025);
  }
});

test("every other aid changes the picture", async ({ page }) => {
  await openSection(page, "Inspect");
  await openSection(page, "Compare");
  let last = await picture(page);
  for (const change of [
    () => page.getByLabel("De Casteljau construction").check(),
    () => type(page, "Level", 1),
    () => page.getByLabel("Convex hull").check(),
    () => button(page, "Pin this shape as a ghost").click(),
    () => page.getByLabel("Shading").selectOption("Zebra stripes"),
    () => page.getByLabel("Shading").selectOption("Normals"),
    () => button(page, "View from +x").click(),
    () => button(page, "Orthographic camera").click(),
  ]) {
    await change();
    await expect
      .poll(async () => difference(page, last, await picture(page)), String(change))
      .toBeGreaterThan(0.001);
    last = await picture(page);
  }
});

test("the seam table gives each seam's gap and angle", async ({ page }) => {
  const roof = (x) => ({
    points: [
      [
        [0, 0, 1],
        [0, 1, 1],
      ],
      [
        [x, 0, 0],
        [x, 1, 0],
      ],
    ],
  });
  await openContent(page, "roof.json", { format: "lupas", version: 1, patches: [roof(1), roof(-1)] });
  await openSection(page, "Inspect");
  await page.getByLabel("Seam continuity").check();
  await expect(page.getByRole("table", { name: "Seams" }).locator("td")).toHaveText(["0 – 1", "0", "90.00°"]);
  await expect(page.locator(".seams")).toContainText("Normals face opposite ways across 1 seam");
});

test("a sweep plays, and stopping leaves the model and its history as they were", async ({ page }) => {
  await openSection(page, "Compare");
  await button(page, "Play the sweep").click();
  const early = await field(page, "q1").inputValue();
  await expect(field(page, "q1")).not.toHaveValue(early);
  await button(page, "Stop").click();
  expect(await savedModel(page)).toEqual(example("wave"));
  await expect(button(page, "Undo")).toBeDisabled();
});

test("a PNG has the chosen size and background, and leaves the view as it was", async ({ page }) => {
  const before = await picture(page);
  for (const transparent of [true, false]) {
    await button(page, "Export as…").click();
    await page.getByLabel("Format").selectOption("Picture of the 3D view (.png)");
    await field(page, "Width").fill("701");
    await field(page, "Height").fill("903");
    await page.getByLabel("Transparent background").setChecked(transparent);
    const { bytes } = await downloaded(page, () => button(page, "Export").click());
    expect(await pixelOf(page, bytes, [0, 0])).toEqual({
      width: 701,
      height: 903,
      rgba: Array(4).fill(transparent ? 0 : 255),
    });
    const [red, , blue, alpha] = (await pixelOf(page, bytes, [0.5, 0.52])).rgba;
    expect(alpha).toBe(255);
    expect(blue).toBeGreaterThan(red + 30);
  }
  expect(await difference(page, before, await picture(page))).toBe(0);
});

test("a T-junction that q opens is healed, and an inside-out surface is flipped, each by its button", async ({
  page,
}) => {
  await openContent(page, "split.json", Buffer.from(caseBytes("seams/sphere-one-patch-split.lupas.json")));
  await expect(page.locator(".status")).toContainText("9 patches · closed solid");
  await type(page, "q1", 0.3);
  await page.locator(".caution", { hasText: "T-junctions" }).getByRole("button", { name: "Heal" }).click();
  await expect(page.locator(".status")).toContainText("12 patches · closed solid");
  await button(page, "Export as…").click();
  await expect(page.getByRole("dialog")).toContainText("The surface is a closed solid.");
  await page.keyboard.press("Escape");

  const { model } = readModel(caseBytes("seams/inward-cube.bpt"));
  await openContent(page, "box.json", { ...model, patches: model.patches.slice(1) });
  await page.locator(".caution", { hasText: "inside out" }).getByRole("button").click();
  await expect(page.getByText("Flipped the normals")).toBeVisible();
  await expect(page.locator(".status")).toContainText("4 free edges");
  await expect(page.locator(".caution")).toHaveCount(0);
});
