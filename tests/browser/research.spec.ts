// Typing a family, and sharing the result as figures and as single files.
import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { readModel, writeModel } from "../../src/index.ts";
import { example } from "./scene.ts";
import {
  button,
  downloaded,
  expect,
  field,
  linkTo,
  openContent,
  openSection,
  savedModel,
  test,
  type,
  visitWithoutPicture,
} from "./viewer.ts";

const choose = (page, name, label) =>
  page.getByRole("combobox", { name, exact: true }).selectOption({ label });
const TEXT = "name Mine\nparam λ = 0 in -3..3\nonly n = 5\nb(n,k,t) = bern(n, k, t + λ t(1-t))";

test("a basis is typed, checked, printed and put on the surface", async ({ page }) => {
  await visitWithoutPicture(page);
  await choose(page, "Family in u", "Type your own…");
  const editor = field(page, "The family's formulas");
  await editor.fill(TEXT);
  await expect(page.locator(".drawing > svg")).toHaveAccessibleName("Mine with λ = 0, degree 5");
  await editor.fill(TEXT.replace("bern", "burn"));
  await expect(page.locator(".family-fault mark")).toHaveText("burn");
  await expect(page.locator(".drawing > svg")).toHaveAccessibleName(/^Mine/);
  await editor.fill(TEXT.replace("only n = 5\n", ""));
  await type(page, "λ", 2);
  await expect(page.locator(".drawing .legend")).toContainText("Fails: No negative value");

  await button(page, "PDF and LaTeX").click();
  const pdf = await downloaded(page, () => type(page, "Width in cm", 8.5));
  expect(pdf.bytes.toString("latin1")).toMatch(/^%PDF.*MediaBox \[0 0 240\.94/s);
  expect((await downloaded(page, () => button(page, "Save as .family").click())).name).toBe("Mine.family");

  await type(page, "λ", 0.5);
  await button(page, "Shape the surface with it").click();
  await type(page, "λ2", -0.5);
  expect(await savedModel(page)).toMatchObject({
    version: 2,
    u: { values: { λ: 0.5 } },
    v: { values: { λ: -0.5 } },
  });
});

test("an operator from a file is compared with another, in one table", async ({ page }) => {
  await visitWithoutPicture(page);
  await openContent(page, "szasz.family", "name Szász\nL(n,x) = sum(k = 0..inf, e^(-nx) (nx)^k/k! f(k/n))");
  await type(page, "f(x)", "x^2");
  await type(page, "Degrees", "4");
  await openSection(page, "Compare operators");
  await button(page, "Keep this one to compare with").click();
  await choose(page, "Family", "Lupaş (p,q)");
  // The errors are x(1 − x)/n and x/n.
  await expect(page.locator(".flat-table td")).toHaveText(["0.0625", "0.25"]);
});

test("a link with an endless formula names its line, and the page lives", async ({ page }) => {
  const basis = { family: "formula", text: "\nb(n,k,t) = sum(j = 0..1e12, j)" };
  const session = {
    format: "lupas-session",
    version: 1,
    model: example("wave"),
    figures: { basis: { basis } },
    tab: "Basis",
  };
  await page.goto(linkTo(JSON.stringify(session)));
  await expect(page.locator(".family-fault")).toContainText("line 2: this takes too many steps");
  await field(page, "The family's formulas").fill(TEXT);
  await expect(page.locator(".drawing > svg")).toHaveAccessibleName(/^Mine/);
});

test.describe("from a disk", () => {
  // Only the files that a test opens itself may be asked for.
  test.use({ tolerated: /^request to (file:.*\/(page|frame|lupas)\.html|null\/)/ });

  test("an exported page is live, also in a frame, and keeps its name as text", async ({ page }, {
    outputDir,
  }) => {
    const name = `</script><img src=x onerror=alert(1)><!-- "Lupaş" & $& </title>`;
    mkdirSync(outputDir, { recursive: true });
    writeFileSync(join(outputDir, "page.html"), await writeModel({ ...example("wave"), name }, "html"));
    writeFileSync(
      join(outputDir, "frame.html"),
      '<iframe src="page.html" width="700" height="420"></iframe>',
    );
    expect(statSync(join(outputDir, "page.html")).size).toBeLessThan(2.5e6);
    for (const file of ["page.html", "frame.html"]) {
      await page.goto(pathToFileURL(join(outputDir, file)).href);
      const frame = page.frames().at(-1);
      await expect(frame.getByRole("heading")).toHaveText(name);
      const picture = () => frame.locator("canvas").screenshot();
      const before = await picture();
      await frame.getByRole("slider", { name: "q1 slider" }).fill("-2");
      await expect(field(frame, "q1")).toHaveValue("0.01");
      expect((await picture()).equals(before)).toBe(false);
      const { bytes } = await downloaded(page, () => button(frame, "Export glTF").click());
      expect(readModel(bytes).model).toMatchObject({ name, u: { q: 0.01 } });
    }
  });

  test("the whole viewer works as one file, workers and examples included", async ({ page }) => {
    await page.goto(pathToFileURL(resolve("dist/lupas.html")).href);
    await expect(page.locator(".status")).toContainText(/1 patch.*triangles/);
    await button(page, "Export as…").click();
    await choose(page, "Format", "Figure for a paper (.pdf)");
    expect(
      (await downloaded(page, () => button(page, "Export").click())).bytes.toString("latin1", 0, 4),
    ).toBe("%PDF");
    await page.getByRole("tab", { name: "Approximation" }).click();
    await expect(page.locator(".drawing .legend")).toContainText("Limit operator");
  });
});
