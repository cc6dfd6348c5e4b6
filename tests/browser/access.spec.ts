import axe from "axe-core";
import { readFileSync } from "node:fs";
import { locator, sessionOf, visit } from "./scene.ts";
import { button, expect, openContent, openSection, savedModel, test, type } from "./viewer.ts";

async function expectAccessible(page, where) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(
    serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join()}`),
    where,
  ).toEqual([]);
}

/** Toolbar buttons that overlap or leave the window, a panel over the picture, and sideways scrolling. */
function layoutFaults() {
  const visible = (selector) =>
    [...document.querySelectorAll(selector)].filter((element) => element.checkVisibility());
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
  const parts = visible(".toolbar button, .toolbar img, .stage, .panel");
  const boxes = parts.map((part) => part.getBoundingClientRect());
  const name = (k) => parts[k].ariaLabel ?? parts[k].className;
  return [
    ...boxes.flatMap((box, k) =>
      box.left < 0 || box.right > innerWidth + 0.5 || box.bottom > innerHeight + 0.5
        ? [`${name(k)} is cut off`]
        : [],
    ),
    ...boxes.flatMap((box, k) =>
      boxes.some((other, j) => j < k && overlap(box, other)) ? [`${name(k)} overlaps`] : [],
    ),
    ...visible(".panel").flatMap((panel) =>
      panel.scrollWidth > panel.clientWidth ? ["the panel is too narrow"] : [],
    ),
  ];
}

for (const colorScheme of ["light", "dark"]) {
  test(`every view fits three window sizes and passes axe (${colorScheme})`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await visit(page);
    await page.keyboard.press("]");
    for (const title of ["Surfaces", "Inspect", "Compare", "Figure", "Mesh"]) await openSection(page, title);
    await page.getByLabel("De Casteljau construction").check();
    for (const tab of ["Surface", "Curves", "Basis", "Approximation"]) {
      await page.getByRole("tab", { name: tab }).click();
      await expect(tab === "Surface" ? page.locator("canvas") : button(page, "Export SVG")).toBeVisible();
      // The theme changes no layout.
      for (const [width, height] of [
        [1440, 900],
        [1024, 768],
        [390, 844],
      ].slice(colorScheme === "dark" ? 2 : 0)) {
        await page.setViewportSize({ width, height });
        expect(await page.evaluate(layoutFaults), `${tab} at ${width}`).toEqual([]);
      }
      await expectAccessible(page, tab);
    }
    for (const opener of ["New surface", "Help", "Share link", "Export as…"]) {
      await button(page, opener).click();
      await expect(page.getByRole("dialog")).toBeVisible();
      await expectAccessible(page, opener);
      await page.keyboard.press("Escape");
    }
    await type(page, "q", 0.5);
    await button(page, "f(x,y)").click();
    await expect(page.getByRole("table")).toBeVisible();
    await expectAccessible(page, "Two variables");
    await button(page, "Examples").click();
    await button(page, "All saved work…").click();
    await expect(page.getByRole("listitem")).toHaveCount(1);
    await expectAccessible(page, "Saved work");
    await page.keyboard.press("Escape");
    await openContent(page, "mine.family", readFileSync("docs/samples/mine.family"));
    await expect(page.locator(".checks li").first()).toBeVisible();
    await expectAccessible(page, "Family editor");
    await button(page, "PDF and LaTeX").click();
    await expect(page.getByRole("dialog")).toBeVisible();
    await expectAccessible(page, "Export for a paper");
    await page.keyboard.press("Escape");
    await openContent(page, "efficiency.csv", readFileSync("docs/samples/efficiency.csv"));
    await expect(page.getByRole("dialog")).toContainText("This looks like measured data");
    await expectAccessible(page, "Fit");
  });
}

test("Tab reaches every control", async ({ page }) => {
  await visit(page);
  for (const title of ["Surfaces", "Inspect", "Compare", "Mesh"]) await openSection(page, title);
  const count = await page.evaluate(() => {
    const controls = [...document.querySelectorAll("button, input, select, summary")];
    window.unvisited = new Set(controls.filter((control) => control.checkVisibility() && !control.disabled));
    addEventListener("focusin", ({ target }) => window.unvisited.delete(target));
    return window.unvisited.size;
  });
  expect(count).toBeGreaterThan(50);
  for (let stop = 0; stop < count + 3; stop++) await page.keyboard.press("Tab");
  expect(await page.evaluate(() => [...window.unvisited].map((control) => control.outerHTML))).toEqual([]);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("one finger drags a point or orbits, and two zoom", async ({ page, context }) => {
    await visit(page);
    const devtools = await context.newCDPSession(page);
    const swipe = async (...fingers) => {
      for (const [type, share] of [
        ["touchStart", 0],
        ["touchMove", 0.5],
        ["touchMove", 1],
      ]) {
        const touchPoints = fingers.map(([x, y, dx, dy], id) => ({
          id,
          x: x + share * dx,
          y: y + share * dy,
        }));
        await devtools.send("Input.dispatchTouchEvent", { type, touchPoints });
      }
      await devtools.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    };
    const corner = async () => (await savedModel(page)).patches[0].points[5][0];
    const [before, { camera }] = [await corner(), await sessionOf(page)];
    const { x, y } = (await locator(page))(before);
    await swipe([x, y + 12, 0, -50]);
    expect((await corner())[2]).toBeGreaterThan(before[2] + 0.3);
    await swipe([60, 450, 60, 0]);
    const turned = (await sessionOf(page)).camera;
    expect(turned.position[0]).toBeLessThan(camera.position[0] - 0.3);
    await swipe([180, 465, -40, 0], [220, 465, 40, 0]);
    expect(Math.hypot(...(await sessionOf(page)).camera.position)).toBeLessThan(
      0.7 * Math.hypot(...turned.position),
    );
  });
});
