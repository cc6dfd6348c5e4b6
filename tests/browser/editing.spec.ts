import { evaluateSurface, parseModel, seamReport, surfaceOf } from "../../src/index.ts";

import { chooseExample, difference, example, locator, picture, sessionOf, settled, visit } from "./scene.ts";
import { button, drag, expect, expectNear, field, openSection, savedModel, test, type } from "./viewer.ts";

test.beforeEach(({ page }) => visit(page));

async function newSurface(page, m, n) {
  await button(page, "New surface").click();
  await page.getByRole("combobox", { name: "Kind" }).selectOption({ label: "One patch" });
  await field(page, "Degree in u").fill(String(m));
  await field(page, "Degree in v").fill(String(n));
  await button(page, "Create").click();
  await settled(page);
  return savedModel(page);
}

test("a dragged point moves the surface, not the camera, and one undo restores the model exactly", async ({
  page,
}) => {
  const before = await savedModel(page);
  const { camera } = await sessionOf(page);
  const from = (await locator(page))(before.patches[0].points[1][3]);
  const shown = await picture(page);
  const to = { x: from.x + 40, y: from.y + 130 };
  await drag(page, { x: from.x + 5, y: from.y }, { x: to.x + 5, y: to.y });
  const after = await savedModel(page);
  expectNear(Object.values((await locator(page))(after.patches[0].points[1][3])), Object.values(to), 1);
  expect(
    after.patches[0].points
      .flat()
      .filter((point, k) => String(point) !== String(before.patches[0].points.flat()[k])),
  ).toHaveLength(1);
  expect(await difference(page, shown, await picture(page))).toBeGreaterThan(0.005);
  expect((await sessionOf(page)).camera).toEqual(camera);

  await page.keyboard.press("ControlOrMeta+z");
  expect(await savedModel(page)).toEqual(before);
  await expect(button(page, "Undo")).toBeDisabled();
  await page.keyboard.press("ControlOrMeta+Shift+z");
  expect(await savedModel(page)).toEqual(after);
});

test("the gizmo, the arrow keys and typed values move a selection; a row is selected whole", async ({
  page,
}) => {
  const { points } = (await newSurface(page, 4, 2)).patches[0];
  expect([points.length, points[0].length]).toEqual([5, 3]);
  const at = await locator(page);
  const net = async () => (await savedModel(page)).patches[0];
  await page.mouse.click(at(points[1][1]).x, at(points[1][1]).y);
  const arrow = await page.locator('[data-axis="z"] .arrow').boundingBox();
  const grip = { x: arrow.x + arrow.width / 2, y: arrow.y + arrow.height / 2 };
  await drag(page, grip, { x: grip.x + 15, y: grip.y - 60 });
  const [x, y, z] = (await net()).points[1][1];
  expect([x, y]).toEqual(points[1][1].slice(0, 2));
  expect(z).toBeGreaterThan(0.1);

  await page.keyboard.down("Shift");
  await page.mouse.click(at(points[4][0]).x, at(points[4][0]).y);
  await page.keyboard.up("Shift");
  await page.keyboard.press("Shift+ArrowRight");
  expectNear([(await net()).points[1][1][0], (await net()).points[4][0][0]], [-0.4, 1.1]);

  await page.mouse.click(at(points[0][2]).x, at(points[0][2]).y);
  await button(page, "Row").click();
  await type(page, "z", "-0,75");
  await type(page, "Weight", 3);
  expect((await net()).points.map((row) => row[2][2])).toEqual(Array(5).fill(-0.75));
  expect((await net()).weights).toEqual(Array(5).fill([1, 1, 3]));
  await type(page, "Weight", 0);
  await expect(page.getByRole("alert")).toContainText("above 0");
});

test("points that patches share move and weigh together, from the keyboard alone", async ({ page }) => {
  await chooseExample(page, "Sphere");
  await page.keyboard.press("]");
  await page.keyboard.press("Shift+PageDown");
  for (let step = 0; step < 3; step++) await page.keyboard.press("]");
  await type(page, "Weight", 2);
  const model = parseModel(await savedModel(page));
  expect(model.patches.slice(0, 4).flatMap(({ points }) => points[0].map((point) => point[2]))).toEqual(
    Array(12).fill(-2),
  );
  expect(model.patches[0].weights[1][0]).toBe(2);
  expect(seamReport(model)).toMatchObject({ open: 0, seams: { length: 12 } });
});

test("elevating keeps the shape, reducing states its error, and split and delete count up and down", async ({
  page,
}) => {
  await openSection(page, "Surfaces");
  const pointOf = (json) => evaluateSurface(surfaceOf(parseModel(json)), 0.7, 0.4).point;
  await button(page, "Elevate in u").click();
  const elevated = await savedModel(page);
  expect(elevated.patches[0].points).toHaveLength(7);
  expectNear(pointOf(elevated), pointOf(example("wave")));
  await button(page, "Reduce in v").click();
  await expect(page.getByRole("status").first()).toContainText(/Largest error 0\.\d+/);
  await button(page, "Split in u").click();
  await expect(page.locator(".status")).toContainText("2 patches");
  await page.getByLabel("Control net").uncheck();
  await settled(page);
  const place = (await locator(page))(
    evaluateSurface(surfaceOf(parseModel(await savedModel(page)), 1), 0.9, 0.5).point,
  );
  await page.mouse.click(place.x, place.y);
  await expect(page.getByText("Patch 1, degree 6 × 3.")).toBeVisible();
  await button(page, "Delete patch").click();
  await expect(page.locator(".status")).toContainText("1 patch ");

  await chooseExample(page, "Torus");
  for (let step = 0; step < 5; step++) await button(page, "Undo").click();
  expect(await savedModel(page)).toEqual(example("wave"));
});

test("the help sheet lists the commands with their shortcuts", async ({ page }) => {
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog")).toContainText(/Export glTFCtrlE.*Fit to viewF/);
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toHaveCount(0);
});

test("a drag over a hidden point orbits, a right-drag on the gizmo pans, and letters work after a slider", async ({
  page,
}) => {
  await chooseExample(page, "Sphere");
  await page.getByRole("slider", { name: "q1 slider" }).click();
  await page.keyboard.press("n");
  await expect(page.getByLabel("Control net")).toBeChecked();
  const [before, { camera }] = [await savedModel(page), await sessionOf(page)];
  const behind = (await locator(page))([0, 1, 0]);
  await drag(page, behind, { x: behind.x + 30, y: behind.y });
  const turned = (await sessionOf(page)).camera;
  expect(turned.position).not.toEqual(camera.position);

  await page.keyboard.press("]");
  const { x, y, width, height } = await page.locator(".gizmo .arrow").last().boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down({ button: "right" });
  await page.mouse.move(x + 60, y + 60, { steps: 3 });
  await page.mouse.up({ button: "right" });
  expect((await sessionOf(page)).camera.target).not.toEqual(turned.target);
  expect(await savedModel(page)).toEqual(before);
});
