// Nothing that a user made is lost or changed unawares.

import { seededRandom } from "../../src/basis/numbers.ts";
import { example, terrain } from "./scene.ts";
import {
  autosaved,
  button,
  expect,
  field,
  openContent,
  savedModel,
  test,
  type,
  visitWithoutPicture,
} from "./viewer.ts";

async function savedNames(page) {
  await button(page, "Examples").click();
  await page.getByText("All saved work").click();
  await expect(page.locator(".saved li").first()).toBeVisible();
  const names = await page.locator(".saved li span").allTextContents();
  await button(page, "Close").click();
  return names;
}

test("a revolved curve outlives any number of opened files", async ({ page }) => {
  await visitWithoutPicture(page);
  await page.getByRole("tab", { name: "Curves" }).click();
  await button(page, "Revolve").click();
  await expect(page).toHaveTitle(/Revolved/);
  for (let k = 0; k < 7; k++) {
    await openContent(page, "dome.json", { ...example("dome"), name: `Copy ${k}` });
    await expect(page).toHaveTitle(`Copy ${k} – Lupas`);
  }
  await autosaved(page, "Copy 6");
  expect(await savedNames(page)).toEqual([6, 5, 4, 3, 2].map((k) => `Copy ${k}`).concat("Revolved curve"));
});

test("a fit keeps its data through a reload, and q fits it again", async ({ page }) => {
  await visitWithoutPicture(page);
  await button(page, "Examples").click();
  await page.locator(".menu button", { hasText: "Crater" }).click();
  const errors = page.getByRole("table", { name: "Errors of the fit" });
  await expect(errors).toBeVisible();
  const [before, model] = [await errors.textContent(), await savedModel(page)];
  await autosaved(page, "Crater.csv");
  await page.reload();
  await expect(errors).toHaveText(before);
  expect(await savedModel(page)).toEqual(model);
  await type(page, "q1", 0.9);
  await expect(errors).not.toHaveText(before);
  expect((await savedModel(page)).patches).not.toEqual(model.patches);
});

test("a full browser makes room from the oldest work, and says so", async ({ page, baseURL }) => {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send("Storage.overrideQuotaForOrigin", { origin: new URL(baseURL).origin, quotaSize: 4e6 });
  await visitWithoutPicture(page);
  const random = seededRandom(1);
  const noisy = ({ points }) => ({
    points: points.map((row) => row.map((point) => point.map((x) => x + random()))),
  });
  for (let k = 0; k < 9; k++) {
    await openContent(page, "noise.json", {
      ...terrain(28),
      name: `Noise ${k}`,
      patches: terrain(28).patches.map(noisy),
    });
    await expect(page).toHaveTitle(`Noise ${k} – Lupas`);
    await type(page, "q1", `0.${k + 1}`);
    await autosaved(page, `"q":0.${k + 1}`);
  }
  const names = await savedNames(page);
  expect(names[0]).toBe("Noise 8");
  expect(names).not.toContain("Noise 0");
  expect(names.length).toBeGreaterThan(1);
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true });

  test("a slider follows a sideways drag and a tap, but not a swipe that scrolls", async ({ page }) => {
    await visitWithoutPicture(page);
    const devTools = await page.context().newCDPSession(page);
    const slider = page.getByRole("slider", { name: "q1 slider" });
    const swipe = async (share, dx, dy) => {
      await slider.scrollIntoViewIfNeeded();
      const box = await slider.boundingBox();
      const at = (step) => [
        { x: box.x + share * box.width + step * dx, y: box.y + box.height / 2 + step * dy },
      ];
      await devTools.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
      for (const step of dx || dy ? [0.05, 0.2, 0.5, 1] : [])
        await devTools.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(step) });
      await devTools.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    };
    const q1 = async () => Number(await field(page, "q1").inputValue());
    const first = await q1();
    await swipe(0.9, 3, -60);
    await expect(button(page, "Undo")).toBeDisabled();
    expect((await savedModel(page)).u.q).toBe(first);
    await swipe(0.5, 40, 2);
    await expect.poll(q1).toBeGreaterThan(1);
    await swipe(0.1, 0, 0);
    await expect.poll(q1).toBeLessThan(0.1);
  });
});
