import { NodeIO } from "@gltf-transform/core";
import validator from "gltf-validator";
import { NURBSSurface } from "three/addons/curves/NURBSSurface.js";
import { Vector3, Vector4 } from "three";
import { kernelOf } from "../../src/basis/basis.ts";
import { parseModel, surfaceOf, toRationalBezier } from "../../src/index.ts";
import { corpusBytes, hasCorpus } from "../support/corpus.ts";
import { fileOf } from "../support/nets.ts";
import { franke, gridOf } from "../support/shapes.ts";
import {
  callsDuring,
  chooseExample,
  difference,
  example,
  picture,
  sessionOf,
  settled,
  terrain,
  visit,
} from "./scene.ts";
import {
  button,
  downloaded,
  drag,
  expect,
  field,
  openContent,
  openSection,
  savedModel,
  test,
  type,
} from "./viewer.ts";

const BUMP = "1\n3 2\n0 0 0\n1 0 2\n2 0 -1\n3 0 0\n0 1 1\n1 1 3\n2 1 -2\n3 1 1\n0 2 0\n1 2 1\n2 2 0\n3 2 0\n";

test.beforeEach(({ page }) => visit(page));

/** The surface as three's own NURBS evaluator sees its rational Bézier form. */
function peerOf(model) {
  const { points, weights } = toRationalBezier(surfaceOf(model));
  const knots = (count) => [...Array(count).fill(0), ...Array(count).fill(1)];
  const net = points.map((row, i) => row.map((point, j) => new Vector4(...point, weights[i][j])));
  return new NURBSSurface(
    points.length - 1,
    points[0].length - 1,
    knots(points.length),
    knots(points[0].length),
    net,
  );
}

for (const path of ["Vertex shader", "CPU"]) {
  test(`a file opens, q1 reshapes it, and the export is that surface (${path})`, async ({ page }) => {
    await openSection(page, "Mesh");
    await page.getByLabel("Tessellation").selectOption(path);
    await openContent(page, "bump.bpt", BUMP);
    await expect(page.getByRole("status").first()).toContainText("bump.bpt: 1 patch");
    await settled(page);
    const before = await picture(page);
    await type(page, "q1", 0.1);
    await settled(page);
    expect(await difference(page, before, await picture(page))).toBeGreaterThan(0.005);

    const plain = await downloaded(page, () => button(page, "Export glTF").click());
    await button(page, "Export as…").click();
    await page.getByRole("dialog").getByLabel("Isoparametric lines").check();
    const lined = await downloaded(page, () => button(page, "Export").click());
    expect(plain.name).toBe("bump.glb");
    for (const [{ bytes }, primitiveCount] of [
      [plain, 1],
      [lined, 2],
    ]) {
      expect((await validator.validateBytes(new Uint8Array(bytes))).issues).toMatchObject({
        numErrors: 0,
        numWarnings: 0,
      });
      const root = (await new NodeIO().readBinary(new Uint8Array(bytes))).getRoot();
      const model = parseModel(root.getExtras().lupas);
      expect(model.u).toEqual({ family: "lupas", p: 1, q: 0.1 });
      const primitives = root.listMeshes().flatMap((mesh) => mesh.listPrimitives());
      expect(primitives).toHaveLength(primitiveCount);
      const [positions, uvs] = ["POSITION", "TEXCOORD_0"].map((name) => primitives[0].getAttribute(name));
      const [peer, wanted] = [peerOf(model), new Vector3()];
      const gaps = Array.from({ length: positions.getCount() }, (_, k) => {
        const [x, y] = uvs.getElement(k, []);
        peer.getPoint(kernelOf(model.u).parameterAt(3, x), 1 - y, wanted);
        return wanted.distanceTo(new Vector3(...positions.getElement(k, [])));
      });
      expect(gaps.length).toBeGreaterThan(500);
      expect(Math.max(...gaps)).toBeLessThan(1e-5);
    }
  });
}

test("both paths draw the same picture, and each overlay changes it", async ({ page }) => {
  await openSection(page, "Mesh");
  let last = await picture(page);
  await page.getByLabel("Tessellation").selectOption("CPU");
  expect(await difference(page, last, await picture(page))).toBeLessThan(0.0005);
  for (const change of [
    () => page.getByLabel("Spaced evenly").selectOption("in the parameter"),
    () => type(page, "v lines", 30),
    () => page.getByLabel("Isoparametric lines").uncheck(),
    () => page.getByLabel("Control net").uncheck(),
    () => page.getByLabel("Bézier ghost").check(),
    () => page.getByLabel("Wireframe").check(),
    () => page.getByLabel("Family in u").selectOption("h-Bernstein"),
  ]) {
    await change();
    const now = await picture(page);
    expect(await difference(page, last, now), String(change)).toBeGreaterThan(0.001);
    last = now;
  }
});

test("a dropped teapot opens, and its seams open and close with the family and Align", async ({ page }) => {
  test.skip(!hasCorpus, "the corpus is absent");
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "teapot.bpt"));
      return transfer;
    },
    new TextDecoder().decode(corpusBytes("bpt/mkeeter_teapot.bpt")),
  );
  await page.locator("canvas").dispatchEvent("drop", { dataTransfer });
  await expect(page.locator(".status")).toContainText("32 patches");
  await page.getByLabel("Link u and v").check();
  await page.getByLabel("Family in u").selectOption("Preset: Phillips q");
  await expect(page.locator(".caution")).toContainText(/Largest gap 0\.\d+\. 4 open seams/);
  await page.locator(".caution").getByRole("button", { name: "Align patches" }).click();
  await expect(page.getByRole("status").first()).toContainText("Aligned");
  await settled(page);
  await expect(page.locator(".caution")).toHaveCount(0);
});

test("typed numbers are taken exactly, refused clearly, and untouched by tabbing through", async ({
  page,
}) => {
  await type(page, "q1", "0,5");
  await type(page, "q2", "0.0012345678901234567");
  for (const [text, message] of [
    ["3abc", "is not a number"],
    ["Infinity", "is not a number"],
    ["", "is not a number"],
    ["-1", "positive"],
    ["5000", "limit of 0.001 to 1,000"],
  ]) {
    await type(page, "q1", text);
    await expect(page.getByRole("alert")).toContainText(message);
    await expect(field(page, "q1")).toHaveValue("0.5");
  }
  await field(page, "p1").focus();
  for (let stop = 0; stop < 9; stop++) await page.keyboard.press("Tab");
  expect(await savedModel(page)).toMatchObject({
    u: { p: 1, q: 0.5 },
    v: { p: 1, q: 0.0012345678901234567 },
  });
  await expect(page.locator(".ratio").first()).toHaveText("q1/p1 = 0.5");
});

test("a slider lands on exactly 1, answers the keyboard, and a drag is one undo step", async ({ page }) => {
  const slider = page.getByRole("slider", { name: "q1 slider" });
  const { x, y, width, height } = await slider.boundingBox();
  await drag(page, { x: x + 0.2 * width, y: y + height / 2 }, { x: x + width / 2 + 1, y: y + height / 2 });
  await expect(field(page, "q1")).toHaveValue("1");
  await button(page, "Undo").click();
  await expect(field(page, "q1")).toHaveValue(String(example("wave").u.q));
  await expect(button(page, "Undo")).toBeDisabled();

  await type(page, "q1", 0.998);
  await slider.press("ArrowRight");
  await expect(field(page, "q1")).toHaveValue("1");
  await slider.press("Home");
  await expect(field(page, "q1")).toHaveValue("0.001");
  await page.getByLabel("Link u and v").check();
  await type(page, "p2", 0.25);
  expect(await savedModel(page)).toMatchObject({ u: { p: 0.25, q: 0.001 }, v: { p: 0.25, q: 0.001 } });
  await button(page, "Reset to Bézier").click();
  expect(await savedModel(page)).toMatchObject({ u: { p: 1, q: 1 }, v: { p: 1, q: 1 } });
});

test("a negative basis draws with a notice, and an undefined one is refused by name", async ({ page }) => {
  await page.getByLabel("Family in u").selectOption("(q,γ)-Bernstein");
  await type(page, "q1", 1.05);
  await expect(page.locator(".caution")).toContainText("may leave the convex hull");
  await page.getByLabel("Family in u").selectOption("h-Bernstein");
  await type(page, "h1", -0.5);
  await expect(page.getByRole("alert")).toContainText("h = -0.5 is undefined at degree 5");
});

test("a bad file names its line or field, and the model stays", async ({ page }) => {
  const before = await savedModel(page);
  await openContent(page, "bad.bpt", BUMP.replace("1 1 3", "1 x 3"));
  await expect(page.getByRole("alert")).toContainText(/bad\.bpt: line 8: "x"/);
  await openContent(page, "bad.json", {
    ...before,
    name: "<b>x</b>",
    v: { family: "lupas", p: 1, q: "<img src=x>" },
  });
  await expect(page.getByRole("alert")).toContainText('v.q must be a number, not "<img src=x>"');
  expect(await savedModel(page)).toEqual(before);
});

test("a pasted table asks for its size, and what was assumed can be changed", async ({ page }) => {
  const text = Array.from({ length: 12 }, (_, k) => `${k % 4}\t${Math.floor(k / 4)}\t0,5`).join("\r\n");
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, text);
  await expect(field(page, "Rows")).toHaveValue("3");
  await page.getByRole("dialog").getByRole("button", { name: "Open" }).click();
  await button(page, "Change").click();
  await page.getByRole("dialog").getByLabel("Up axis").selectOption("y");
  await page.getByRole("dialog").getByRole("button", { name: "Open" }).click();
  await expect.poll(async () => (await savedModel(page)).up).toBe("y");
  expect((await savedModel(page)).patches[0].points[3][2]).toEqual([3, 2, 0.5]);
});

test("data is offered for fitting, refits with its sliders, and is kept undoably", async ({ page }) => {
  await openContent(
    page,
    "hill.csv",
    fileOf(gridOf(39, 39, (j, i) => franke(i / 39, j / 39)).map((row) => row.join())),
  );
  await button(page, "Fit").click();
  const errors = page.getByRole("table", { name: "Errors of the fit" });
  await expect(errors).toBeVisible();
  await expect(page.getByRole("img", { name: "RMS error against q" }).locator("circle")).toHaveCount(2);
  await type(page, "Degree in u", 8);
  await type(page, "q1", 1);
  await expect(errors).toHaveAttribute("aria-busy", "false");
  await button(page, "Keep").click();
  await expect(errors).toHaveCount(0);
  const { u, patches } = await savedModel(page);
  expect([u.q, patches[0].points.length]).toEqual([1, 9]);
  await button(page, "Undo").click();
  await expect(errors).toBeVisible();
});

test("orbit, pan and zoom move the camera, Fit brings it back, and an idle scene draws nothing", async ({
  page,
}) => {
  await chooseExample(page, "Torus");
  expect(await callsDuring(page, () => page.waitForTimeout(500))).toEqual({});
  const home = (await sessionOf(page)).camera;
  const range = ({ position, target }) => new Vector3(...position).distanceTo(new Vector3(...target));
  await page.mouse.move(300, 300);
  await page.mouse.wheel(0, -200);
  await page.mouse.down({ button: "right" });
  await page.mouse.move(380, 320);
  await page.mouse.up({ button: "right" });
  const moved = (await sessionOf(page)).camera;
  expect(range(moved)).toBeLessThan(0.99 * range(home));
  expect(moved.target[0]).toBeLessThan(home.target[0] - 0.02);
  await button(page, "Fit to view").click();
  expect(range((await sessionOf(page)).camera)).toBeCloseTo(range(home), 6);
  await drag(page, { x: 100, y: 500 }, { x: 250, y: 500 });
  expect((await sessionOf(page)).camera.position[0]).toBeLessThan(0);
  await button(page, "View from +z").click();
  const top = (await sessionOf(page)).camera;
  expect(top.position[1] - top.target[1]).toBeCloseTo(range(top), 6);
});

test("a slider drag over 10,000 patches uploads no geometry, compiles nothing, and draws no more often", async ({
  page,
}) => {
  const perFrame = [];
  for (const count of [4, 100]) {
    await openContent(page, "terrain.json", terrain(count));
    await expect(page).toHaveTitle(`Terrain ${count} – Lupas`);
    await openSection(page, "Mesh");
    await page.getByLabel("Sampling").selectOption("Fixed segments");
    await type(page, "Segments", 2);
    await expect(page.locator(".status")).toContainText(
      `${(8 * count * count).toLocaleString("en-US")} triangles`,
    );
    await settled(page);
    await page.getByRole("slider", { name: "q1 slider" }).focus();
    const calls = await callsDuring(page, () => page.keyboard.down("PageDown"));
    await page.keyboard.up("PageDown");
    expect(Object.keys(calls)).toEqual(["draw"]);
    perFrame.push(calls.draw);
  }
  expect(perFrame[1]).toBe(perFrame[0]);
});

test("a long export shows progress and can be cancelled; an impossible one is refused", async ({ page }) => {
  const exportAt = async (tolerance) => {
    await button(page, "Export as…").click();
    await page.getByRole("dialog").getByRole("textbox", { name: "Tolerance" }).fill(tolerance);
    await button(page, "Export").click();
  };
  await exportAt("1e-9");
  await expect(page.getByRole("alert")).toContainText("limit of 20,000,000");
  await exportAt("1e-6");
  await expect(page.getByRole("progressbar")).toHaveAttribute("value", /^0\./);
  await button(page, "Cancel").click();
  await expect(page.getByRole("progressbar")).toHaveCount(0);
  expect((await downloaded(page, () => button(page, "Export glTF").click())).bytes.length).toBeLessThan(1e6);
});

test("the export dialog passes on its format and extras, and an exported glTF opens again", async ({
  page,
}) => {
  const dialog = page.getByRole("dialog");
  const exported = async (choose) => {
    await button(page, "Export as…").click();
    await choose();
    return downloaded(page, () => button(page, "Export").click());
  };
  await page.getByLabel("Shading").selectOption("Mean curvature");
  const gltf = await exported(async () => {
    await dialog.getByLabel("Format").selectOption("glTF, text (.gltf)");
    await dialog.getByLabel("Vertex colours").check();
    await dialog.getByLabel("Parameter sweep").check();
  });
  const { meshes, animations } = JSON.parse(gltf.bytes.toString());
  expect([Object.keys(meshes[0].primitives[0].attributes).includes("COLOR_0"), animations.length]).toEqual([
    true,
    1,
  ]);
  const step = await exported(async () => {
    await dialog.getByLabel("Format").selectOption("STEP, exact surfaces (.step)");
    await dialog.getByLabel("One unit is").selectOption("in");
  });
  expect([step.name, step.bytes.includes("'INCH'")]).toEqual(["Wave.step", true]);

  await chooseExample(page, "Dome");
  await openContent(page, gltf.name, gltf.bytes);
  await expect(page).toHaveTitle(/Wave/);
  expect(await savedModel(page)).toEqual(example("wave"));
});
