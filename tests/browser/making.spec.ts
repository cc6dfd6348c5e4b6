import { execFileSync } from "node:child_process";
import { decode } from "fast-png";
import { button, downloaded, drag, expect, field, openSection, savedModel, test, type } from "./viewer.ts";
import { chooseExample, difference, example, locator, picture, sessionOf, settled, visit } from "./scene.ts";

const choose = (page, name, label) =>
  page.getByRole("combobox", { name, exact: true }).selectOption({ label });

test.beforeEach(({ page }) => visit(page));

test("a comparison is captioned, adopted by a click, undone, shared and exported", async ({ page }) => {
  await openSection(page, "Compare");
  await choose(page, "Side by side", "Vary parameters");
  await type(page, "Values of q1", "1; 0,5; 0,05");
  await page.getByLabel("Distance from the first").click();
  const last = page.getByRole("button", { name: /^Adopt q1 = 0.05, q2 = 0.1 max distance 0\.\d/ });
  const { x, y, width, height } = await last.boundingBox();
  await page.mouse.click(x + width / 2, y + height / 2);
  await expect(field(page, "q1")).toHaveValue("0.05");
  await expect(last).toHaveAttribute("aria-pressed", "true");
  await button(page, "Undo").click();
  await expect(field(page, "q1")).toHaveValue("0.12");
  expect((await sessionOf(page)).figures.comparison.variations[0].values).toEqual([1, 0.5, 0.05]);

  const { bytes } = await downloaded(page, () => button(page, "Export SVG").click());
  expect(bytes.toString().match(/max distance/g)).toHaveLength(5);
  test.skip(!process.env.LUPAS_REQUIRE_JUDGES, "the rest needs rsvg-convert, and LUPAS_REQUIRE_JUDGES=1");
  const theirs = execFileSync("rsvg-convert", { input: bytes });
  await page.setViewportSize({ width: decode(theirs).width, height: decode(theirs).height });
  await page.goto("about:blank");
  await page.setContent(`<body style="margin: 0">${bytes}`);
  // Their letters and the smoothing of thin lines differ.
  expect(await difference(page, await page.screenshot(), theirs)).toBeLessThan(0.045);
});

test("the lit lines, the axes and a closer mesh show when they apply", async ({ page }) => {
  const plain = await picture(page);
  await page.getByRole("slider", { name: "q2 slider" }).hover();
  await expect(page.locator(".direction-key")).toBeVisible();
  expect(await difference(page, plain, await picture(page))).toBeGreaterThan(0.002);
  await type(page, "p1", 100);
  await page.getByRole("slider", { name: "q1 slider" }).fill("0");
  await expect(page.getByText("q1/p1 must stay from 0.001 to 1,000")).toBeVisible();

  await openSection(page, "Figure");
  await page.getByLabel("Axes").click();
  await page.getByLabel("Point labels").click();
  await expect(page.locator(".annotations").first()).toContainText(/x.*y.*z/);
  await expect(page.locator(".annotations").last()).toContainText("P00");
  await button(page, "Export as…").click();
  await choose(page, "Format", "Picture of the 3D view (.png)");
  await expect(field(page, "Height")).toHaveValue("1200");
});

test("a ring of the vase is boxed, widened and printed", async ({ page }) => {
  await chooseExample(page, "Vase");
  await page.keyboard.press("n");
  await page.keyboard.press("o");
  await page.keyboard.press("1");
  const place = await locator(page);
  await page.keyboard.down("Shift");
  await drag(page, place([-2, 0, 1.742]), place([2, 0, 1.79]));
  await page.keyboard.up("Shift");
  await expect(page.getByText(/^8 points/)).toBeVisible();
  await expect(button(page, "Ring")).toBeInViewport();
  await choose(page, "Tool", "Scale");
  await type(page, "Scale by", 1.2);
  await expect(field(page, "Scale by")).toHaveValue("1");
  const [before, after] = [example("vase"), await savedModel(page)].map(({ patches }) => [
    patches[4].points[2][0][0],
    patches[8].points[1][0][0],
  ]);
  expect(after[0] / before[0]).toBeCloseTo(1.2);
  expect(after[1]).toBeLessThan(before[1]);

  await choose(page, "Tool", "Rotate");
  const centre = place([0, 0, 1.75]);
  await drag(page, { x: centre.x + 51, y: centre.y - 51 }, { x: centre.x + 41, y: centre.y - 61 });
  expect((await savedModel(page)).patches[4].points[2][0][2]).toBeGreaterThan(1.9);
  await button(page, "Undo").click();
  await settled(page);

  await button(page, "Export as…").click();
  await choose(page, "Format", "STL, binary (.stl)");
  await page.getByLabel("Scale to a height").click();
  await page.getByLabel("Give it walls").click();
  await expect(page.locator(".forecast")).toContainText(/× 100 along x, y and z, and a closed solid/);
  expect((await downloaded(page, () => button(page, "Export").click())).bytes.toString("latin1", 0, 11)).toBe(
    "Lupas, z up",
  );
});
