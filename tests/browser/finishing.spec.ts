// Whole jobs, from a user's files or clicks to a solid that outside readers accept.
import { mkdirSync } from "node:fs";
import { seligFile } from "../support/airfoils.ts";
import { inspectStl } from "../support/admesh.ts";
import { inspectStep } from "../support/opencascade.ts";
import {
  button,
  downloaded,
  expect,
  openContent,
  savedModel,
  test,
  type,
  visitWithoutPicture,
} from "./viewer.ts";

async function exported(page, label) {
  await button(page, "Export as…").click();
  await page.getByRole("combobox", { name: "Format", exact: true }).selectOption({ label });
  return (await downloaded(page, () => button(page, "Export").click())).bytes;
}

test("two airfoil files become a tapered, capped wing", async ({ page }, { outputDir }) => {
  await visitWithoutPicture(page);
  await openContent(page, "root.dat", seligFile("Root", { camber: 0.02 }));
  await button(page, "Fit").click();
  await button(page, "Keep").click();

  await button(page, "Add").click();
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.getByRole("button", { name: /A file/ }).click(),
  ]);
  const buffer = Buffer.from(seligFile("Tip", { thickness: 0.09 }));
  await chooser.setFiles({ name: "tip.dat", mimeType: "text/plain", buffer });
  await button(page, "Fit").click();
  await expect(page.getByText(/^Added a fit to tip.dat/)).toBeVisible();
  await type(page, "Scale by", 0.6);
  await type(page, "Move in z by", 2);
  await button(page, "Loft").click();
  await button(page, "Cap 2 openings").click();
  await expect(page.locator(".status")).toContainText("closed solid");

  test.skip(
    !process.env.LUPAS_REQUIRE_JUDGES,
    "the rest needs admesh, OpenCascade and LUPAS_REQUIRE_JUDGES=1",
  );
  mkdirSync(outputDir, { recursive: true });
  for (const q of [1, 0.3]) {
    for (const name of ["q1", "q2"]) await type(page, name, q);
    const mesh = inspectStl(outputDir, await exported(page, "STL, binary (.stl)"));
    const cad = inspectStep(outputDir, await exported(page, "STEP, exact surfaces (.step)"));
    expect([mesh.open, mesh.backwards, cad.isValid, cad.solids]).toEqual([0, 0, true, 1]);
    // A four-digit section has 0.685 of its box's area, which varies along the span as thickness × chord.
    const volume = (0.685 * 2 * (0.12 + 4 * 0.087 * 0.8 + 0.054 * 0.6)) / 6;
    expect([cad.volume / volume, mesh.volume / volume]).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
  }
});

test("a spline is drawn, revolved, saved as version 2 and undone", async ({ page }) => {
  await visitWithoutPicture(page);
  await page.getByRole("tab", { name: "Curves" }).click();
  await button(page, "Draw a spline").click();
  const { x, y, width, height } = await page.getByRole("main").boundingBox();
  const clicks = [
    [0.35, 0.8],
    [0.45, 0.75],
    [0.5, 0.55],
    [0.4, 0.4],
    [0.45, 0.25],
    [0.45, 0.25],
  ];
  for (const [across, down] of clicks) await page.mouse.click(x + across * width, y + down * height);
  await type(page, "Points in a ring", 6);
  await button(page, "Revolve").click();
  await type(page, "q2", 0.01);
  const { version, splines } = await savedModel(page);
  expect([version, splines.length, splines[0].points.flat().length]).toEqual([2, 1, 30]);
  await button(page, "Undo").click();
  await button(page, "Undo").click();
  expect((await savedModel(page)).version).toBe(1);
});
