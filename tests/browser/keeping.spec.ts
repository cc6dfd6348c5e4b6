import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { seededRandom } from "../../src/basis/numbers.ts";
import { chooseExample, example, sessionOf, shareLink, terrain, visit } from "./scene.ts";
import {
  autosaved,
  button,
  drag,
  expect,
  field,
  linkTo,
  openContent,
  savedModel,
  test,
  type,
} from "./viewer.ts";

test("a link gives a fresh browser the same model, settings and camera", async ({ page, browser }) => {
  await visit(page);
  await openContent(page, "vase.json", { ...example("vase"), name: "Ürün <7>", note: { kept: true } });
  await expect(page).toHaveTitle("Ürün <7> – Lupas");
  await type(page, "q1", "1/3");
  await page.getByLabel("Shading").selectOption("Mean curvature");
  await drag(page, { x: 100, y: 300 }, { x: 160, y: 330 });
  const other = await (await browser.newContext()).newPage();
  await visit(other, await shareLink(page));
  expect(await savedModel(other)).toEqual(await savedModel(page));
  expect(await savedModel(other)).toMatchObject({ u: { q: 1 / 3 }, note: { kept: true } });
  expect(await sessionOf(other)).toEqual(await sessionOf(page));
  await other.context().close();
});

test("a link that is too large, cut off, endless or newer gets a clear message", async ({ page }) => {
  await visit(page);
  const link = await shareLink(page);
  const random = seededRandom(1);
  const patches = terrain(12).patches.map(({ points }) => ({
    points: points.map((row) => row.map(([x, y]) => [x, y, random()])),
  }));
  await openContent(page, "large.json", { ...terrain(12), patches });
  await expect(page).toHaveTitle(/Terrain/);
  await button(page, "Share link").click();
  await expect(page.getByRole("alert")).toContainText(/too large for a link.*save a file/);
  for (const [address, message] of [
    [link.slice(0, -3), "cut off"],
    [linkTo(Buffer.alloc(2e8, " ")), "limit of 4 MB"],
    [linkTo('{"format":"lupas-session","version":2}'), "newer Lupas (version 2)"],
  ]) {
    await page.goto(address);
    await expect(page.getByRole("alert")).toContainText(message);
    await expect(page).toHaveTitle(/Terrain/);
  }
});

test("a reload restores the work, and opening and editing a link does not destroy it", async ({ page }) => {
  await visit(page);
  const link = await shareLink(page);
  await chooseExample(page, "Dome");
  await type(page, "q2", 0.123);
  await page.reload();
  await expect(field(page, "q2")).toHaveValue("0.123");

  await page.goto("about:blank");
  await visit(page, link);
  await expect(page).toHaveTitle(/Wave/);
  await visit(page);
  await expect(field(page, "q2")).toHaveValue("0.123");

  await page.goto(link);
  await expect(page).toHaveTitle(/Wave/);
  await type(page, "q2", 7);
  await autosaved(page, '"q":7');
  await page.reload();
  await expect(field(page, "q2")).toHaveValue("7");
  await button(page, "Examples").click();
  await page.locator(".menu button", { hasText: /^Dome.*\d/ }).click();
  await expect(field(page, "q2")).toHaveValue("0.123");
});

test("work that an example replaced outlives a reload, and can be deleted", async ({ page }) => {
  await visit(page);
  await type(page, "q1", 7);
  await chooseExample(page, "Dome");
  await page.reload();
  await expect(page).toHaveTitle(/Dome/);
  const openList = async () => {
    await button(page, "Examples").click();
    await button(page, "All saved work…").click();
  };
  await openList();
  await page.getByRole("dialog").getByRole("button", { name: /^Wave/ }).click();
  await expect(field(page, "q1")).toHaveValue("7");
  await openList();
  await button(page, "Delete Dome").click();
  await button(page, "Delete for good").click();
  await expect(page.getByRole("listitem")).toHaveCount(1);
});

test("Back and Forward show what the address says", async ({ page }) => {
  const links = ["dome", "saddle"].map((name) =>
    linkTo(JSON.stringify({ format: "lupas-session", version: 1, model: example(name) })),
  );
  await visit(page, links[0]);
  await page.goto(links[1]);
  await expect(page).toHaveTitle(/Saddle/);
  await page.goBack();
  await expect(page).toHaveTitle(/Dome/);
  await page.goForward();
  await expect(page).toHaveTitle(/Saddle/);
});

test("autosave holds 20,000 patches", async ({ page }) => {
  await page.addInitScript(() => void (HTMLCanvasElement.prototype.getContext = () => null));
  await page.goto("./");
  const model = terrain(142);
  const corners = (row) => [row[0], row[3]];
  await openContent(page, "large.json", {
    ...model,
    patches: model.patches.slice(0, 20_000).map(({ points }) => ({ points: corners(points).map(corners) })),
  });
  await expect(page).toHaveTitle(/Terrain/);
  await type(page, "q1", 7);
  await autosaved(page, '"q":7');
  await page.reload();
  await expect(page.locator(".status")).toContainText("20,000 patches");
  await expect(field(page, "q1")).toHaveValue("7");
});

test("two tabs keep their own work", async ({ page, context }) => {
  await visit(page);
  await type(page, "q1", 2);
  await autosaved(page, '"q":2');
  const second = await context.newPage();
  await visit(second);
  await expect(field(second, "q1")).toHaveValue("2");
  await type(second, "q1", 3);
  await type(page, "q1", 4);
  for (const [tab, value] of [
    [second, "3"],
    [page, "4"],
  ]) {
    await tab.reload();
    await expect(field(tab, "q1")).toHaveValue(value);
  }
});

for (const [state, sabotage] of Object.entries({
  full: () => {
    Storage.prototype.setItem = IDBObjectStore.prototype.put = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  },
  blocked: () => {
    for (const name of ["localStorage", "sessionStorage", "indexedDB"]) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException("", "SecurityError");
        },
      });
    }
  },
})) {
  test(`${state} storage gives a notice, and work goes on`, async ({ page }) => {
    await page.addInitScript(sabotage);
    await visit(page);
    await type(page, "q1", 2);
    await expect(page.getByRole("alert")).toContainText("Autosave is off");
    expect((await savedModel(page)).u.q).toBe(2);
  });
}

test("a version 1 link and autosave open whole", async ({ page }) => {
  const [link, slot] = ["link.txt", "autosave.txt"].map((name) =>
    readFileSync(`tests/fixtures/v1/${name}`, "utf8"),
  );
  const stored = JSON.parse(slot.split("\n")[1]);
  await visit(page, `./${link.trim()}`);
  expect(await sessionOf(page)).toMatchObject(stored);
  await page.evaluate((slot) => localStorage.setItem("lupas.work.1", slot), slot);
  await visit(page);
  expect(await sessionOf(page)).toMatchObject(stored);
});

test("lupas view opens its file with its flags, and a reload keeps the edits", async ({ browser }) => {
  const flags = ["--no-open", "--port", "0", "--q2", "0.25"];
  const server = spawn(process.execPath, [
    "dist/lib/cli.js",
    "view",
    "public/examples/dome.lupas.json",
    ...flags,
  ]);
  const page = await browser.newPage();
  try {
    await visit(page, /http:\S+/.exec(await once(server.stdout, "data"))[0]);
    expect(await savedModel(page)).toMatchObject({ name: "Dome", v: { q: 0.25 } });
    await type(page, "q1", 3);
    await page.reload();
    await expect(field(page, "q1")).toHaveValue("3");
  } finally {
    server.kill();
    await page.close();
  }
});
