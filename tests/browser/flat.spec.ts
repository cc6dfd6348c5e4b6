import axe from "axe-core";
import {
  autosaved,
  button,
  downloaded,
  drag,
  expect,
  field,
  linkTo,
  savedModel,
  test,
  type,
} from "./viewer.ts";

const VIEWS = ["Curves", "Basis", "Approximation"];

// The flat views must not need WebGL, and without it no time goes into software rendering.
test.beforeEach(({ context }) =>
  context.addInitScript(() => {
    HTMLCanvasElement.prototype.getContext = () => null;
  }),
);

const figure = (page) => page.locator(".drawing > svg");
const handle = (page, k) => button(page, `Control point ${k}`);
const curveOf = async (page) => (await savedModel(page)).curves[0];
const exported = async (page, label) =>
  (await downloaded(page, () => button(page, label).click())).bytes.toString();

async function show(page, name) {
  await page.getByRole("tab", { name }).click();
  await expect(figure(page)).toBeVisible();
}

/** Opens a link to one of the views. */
async function visit(page, tab, { figures = {}, ...model } = {}) {
  const session = {
    format: "lupas-session",
    version: 1,
    tab,
    figures,
    model: { format: "lupas", version: 1, ...model },
  };
  await page.goto(linkTo(JSON.stringify(session)));
  await expect(button(page, "Presets")).toBeVisible();
}

async function loadPreset(page, name) {
  await button(page, "Presets").click();
  await page.getByRole("button", { name }).first().click();
}

async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

async function exportedRows(page) {
  const [, ...lines] = (await exported(page, "Export CSV")).trim().split("\n");
  return lines.map((line) => line.split(",").map(Number));
}

test("visiting the views changes nothing, and each is accessible and exports for print", async ({ page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto("./");
  await page.evaluate(axe.source);
  for (const name of VIEWS) {
    await show(page, name);
    const { violations } = await page.evaluate(() => window.axe.run("main", { resultTypes: ["violations"] }));
    expect(violations.filter(({ impact }) => /serious|critical/.test(impact)).map(({ id }) => id)).toEqual(
      [],
    );
    const paper = await page.evaluate(
      (svg) =>
        new DOMParser()
          .parseFromString(svg, "image/svg+xml")
          .querySelector(":root > rect")
          ?.getAttribute("fill"),
      await exported(page, "Export SVG"),
    );
    expect(paper).toBe("#ffffff");
  }
  await expect(button(page, "Undo")).toBeDisabled();
  expect((await savedModel(page)).curves ?? []).toEqual([]);
});

test("points are dragged, added, weighted and deleted, and a drag is one undo step", async ({ page }) => {
  await visit(page, "Curves");
  const [origin, from] = [await centreOf(handle(page, 0)), await centreOf(handle(page, 3))];
  const unit = (from.x - origin.x) / 3.5;
  await drag(page, from, { x: from.x + unit, y: from.y - unit });
  const [x, y] = (await curveOf(page)).points[3];
  expect(Math.hypot(x - 4.5, y - 1)).toBeLessThan(0.05);
  await page.keyboard.press("ControlOrMeta+z");
  await expect(button(page, "Undo")).toBeDisabled();

  await page.mouse.dblclick(origin.x + 1.5 * unit, origin.y - 4 * unit);
  await expect(handle(page, 2)).toHaveAttribute("aria-current", "true");
  await type(page, "Weight", 3);
  await type(page, "z", 2);
  await handle(page, 2).press("ArrowUp");
  await handle(page, 0).press("Delete");
  const { points, weights } = await curveOf(page);
  expect(weights).toEqual([1, 3, 1, 1, 1, 1]);
  expect(points[1][1]).toBeGreaterThan(4.01);
  expect(points[1][2]).toBe(2);

  await button(page, "Elevate").click();
  await expect(figure(page)).toContainText("degree 6");
  await button(page, "Reduce").click();
  await expect(figure(page)).toContainText("degree 5");

  const before = await centreOf(handle(page, 1));
  await page.mouse.move(before.x + 30, before.y + 40);
  await page.mouse.wheel(0, -200);
  await expect.poll(async () => (await centreOf(handle(page, 1))).y).toBeLessThan(before.y - 10);
});

test("a quadratic becomes a circular arc, and revolves into a surface that can be undone", async ({
  page,
}) => {
  const v = { family: "lupas", p: 1, q: 0.2 };
  await visit(page, "Curves", { v });
  await loadPreset(page, "The four conic cases");
  await expect(page.locator(".legend")).toContainText(/ellipse.*parabola.*hyperbola.*segment/);
  const conicType = page.locator(".readout", { hasText: "Conic type" }).locator("dd");
  await button(page, "Make parabola").click();
  await expect(conicType).toHaveText("parabola");
  await button(page, "Make circular arc").click();
  await expect(conicType).toHaveText("circle");

  await button(page, "Revolve").click();
  await expect(page.getByRole("tab", { name: "Surface" })).toHaveAttribute("aria-selected", "true");
  const model = await savedModel(page);
  expect([model.v.q, model.patches.length, model.curves]).toEqual([1, 4, undefined]);
  const [w0, w1, w2] = model.patches[0].weights[0];
  expect(w1 / Math.sqrt(w0 * w2)).toBeCloseTo(Math.SQRT1_2, 12);

  await button(page, "Undo").click();
  await show(page, "Curves");
  await button(page, "Extrude").click();
  expect((await savedModel(page)).patches.map(({ points }) => points[0][1])).toEqual([[0, 0, 2]]);
});

test("the surface's basis is shown and read out, and survives a reload", async ({ page }) => {
  const points = [0, 1, 2].map((x) => [0, 1].map((y) => [x, y, 0]));
  await visit(page, "Basis", { u: { family: "lupas", p: 2, q: 1 }, patches: [{ points }] });
  await button(page, "Surface's u basis").click();
  await expect(figure(page)).toContainText("p = 2, q = 1, degree 2");
  await page.getByRole("slider", { name: "Values in" }).hover();
  await expect(page.locator(".crosshair-values")).toHaveText("t = 0.5b00.33333b10.5b20.16667Sum1");

  await type(page, "q", 1e-9);
  await expect(page.getByRole("alert")).toContainText("past the limit");
  await page.getByLabel("Logit axis").check();
  const [t, s, first] = (await exportedRows(page))[100];
  expect([t, first]).toEqual([
    expect.closeTo(1 / (1 + Math.exp(-s)), 12),
    expect.closeTo((1 - t) ** 2 / (1 - t / 2), 12),
  ]);

  await autosaved(page, '"logit":true');
  await page.reload();
  await expect(figure(page)).toContainText(/p = 2, q = 1, degree 2.*s = ln/);
});

test("formulas are plotted, faulted in place, undone and shared", async ({ page }) => {
  await visit(page, "Approximation");
  await type(page, "f(x)", "x^2");
  await type(page, "Degrees", "1000");
  await type(page, "q", "1 − 1/n");
  const [x, , value] = (await exportedRows(page))[200];
  const [r, whole] = [0.999, (1 - 0.999 ** 1000) / 0.001];
  expect(value).toBeCloseTo(x / whole + (r * x * x * (whole - 1)) / ((1 - x + r * x) * whole), 10);

  await type(page, "f(x)", "2 + sqr(x)");
  await expect(page.getByRole("alert").locator("mark")).toHaveText("sqr");
  await expect(button(page, "Export SVG")).toBeDisabled();
  await button(page, "Undo").click();
  await expect(field(page, "f(x)")).toHaveValue("x^2");
  await expect(page.getByRole("alert")).toHaveCount(0);

  await page.keyboard.press("Shift+L");
  const link = await page.getByRole("dialog").getByRole("textbox").inputValue();

  await page.goto("about:blank");
  await page.goto(link);
  await expect(figure(page)).toContainText(/f\(x\) = x\^2.*q = 1 − 1\/n/);

  await button(page, "f(x,y)").click();
  await type(page, "f(x,y)", "x^2 + y^2");
  await type(page, "Degrees", "3, 6");
  for (const name of ["q1", "q2"]) await type(page, name, 1);
  await expect(page.locator(".graphs")).toContainText("largest error 0.0625");
  await expect(page.getByRole("row").nth(2)).toContainText("60.08333");
  await button(page, "PDF and LaTeX").click();
  await page.getByRole("combobox", { name: "Format" }).selectOption({ label: "Table for LaTeX (.tex)" });
  expect((await downloaded(page, () => button(page, "Export").click())).bytes.toString()).toContain(
    "\\begin{tabular}",
  );
  const before = (await downloaded(page, () => button(page, "Export SVG").click())).bytes;
  await drag(page, { x: 300, y: 250 }, { x: 360, y: 270 });
  expect((await downloaded(page, () => button(page, "Export SVG").click())).bytes.equals(before)).toBe(false);
  await type(page, "q1", 7 / 8);
  await type(page, "f(x,y)", "xy + 1");
  await button(page, "Open as surface").click();
  const { u, patches } = await savedModel(page);
  expect([u.q, patches[0].points[8][8]]).toEqual([7 / 8, [1, 1, 2]]);
});

test("a slow figure leaves the page free, and gives way to the next", async ({ page }) => {
  const slow = { family: "q-gamma", parameters: { q: "-0.5" }, degrees: "995, 996, 997, 998, 999, 1000" };
  await visit(page, "Approximation", { figures: { approximation: slow } });
  await loadPreset(page, "A corner");
  await expect(figure(page)).toContainText("|x − 0.5|");
});

test("settings that the library refuses are explained in each view", async ({ page }) => {
  const basis = { family: "lupas", p: 1, q: -1 };
  const approximation = { family: "pq-bernstein", parameters: { q: "3" } };
  await visit(page, "Curves", {
    figures: { curves: { variants: [{ basis }], chosen: 1 }, basis: { basis }, approximation },
  });
  for (const [k, name] of VIEWS.entries()) {
    await page.getByRole("tab", { name }).click();
    await expect(page.getByRole("alert")).toContainText(k < 2 ? "Not drawn: " : "too far to evaluate");
  }
  await loadPreset(page, "A fixed ratio");
  await expect(figure(page)).toBeVisible();
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true });

  test("fingers drag a point and pinch, and nothing overflows", async ({ page, context }) => {
    await visit(page, "Curves");
    const device = await context.newCDPSession(page);
    const swipe = async (...stages) => {
      for (const [k, touchPoints] of [...stages, []].entries()) {
        const phase = k === 0 ? "touchStart" : touchPoints.length > 0 ? "touchMove" : "touchEnd";
        await device.send("Input.dispatchTouchEvent", { type: phase, touchPoints });
      }
    };
    const { x, y } = await centreOf(handle(page, 3));
    await swipe([{ x, y }], [{ x, y: y - 20 }], [{ x, y: y - 40 }]);
    await expect.poll(async () => (await centreOf(handle(page, 3))).y).toBeCloseTo(y - 40, 0);

    const width = async () => (await centreOf(handle(page, 3))).x - (await centreOf(handle(page, 2))).x;
    const before = await width();
    const fingers = (gap) => [-gap, gap].map((offset, id) => ({ x: x - 50 + offset, y: y - 10, id }));
    await swipe(fingers(15), fingers(25), fingers(30));
    await expect.poll(async () => (await width()) / before).toBeCloseTo(2, 1);

    for (const name of VIEWS) {
      await show(page, name);
      await expect(button(page, "Export SVG")).toBeInViewport({ ratio: 1 });
      expect((await figure(page).boundingBox()).width).toBeLessThanOrEqual(390);
    }
  });
});
