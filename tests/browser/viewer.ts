import { test as base, expect } from "@playwright/test";
import { readFile } from "node:fs/promises";
import { deflateSync } from "node:zlib";

export { expect };

/** Notices that three.js, fiber and the software GPU print of their own accord. */
const NOT_OURS =
  /THREE\.Clock|GL Driver Message|GPU stall|software WebGL|Context (Lost|Restored)|CONTEXT_LOST_WEBGL/;

/** Every test also checks that the page logs nothing, throws nothing and stays on its own origin. */
export const test = base.extend({
  tolerated: [/^$/, { option: true }],
  // Ahead of the browser, which would fail to start.
  needsBrowser: [
    async ({ launchOptions }, use) => {
      base.skip(
        !launchOptions.executablePath && !process.env.LUPAS_REQUIRE_JUDGES,
        "needs Chromium, Chrome or Edge",
      );
      await use();
    },
    { auto: true },
  ],
  context: async ({ context, baseURL, tolerated }, use) => {
    const faults = [];
    context.on("console", (message) => NOT_OURS.test(message.text()) || faults.push(message.text()));
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("request", (request) => {
      const url = request.url().replace(/^blob:/, "");
      if (!url.startsWith(new URL(baseURL).origin) && !url.startsWith("data:"))
        faults.push(`request to ${url}`);
    });
    await use(context);
    expect(faults.filter((fault) => !tolerated.test(fault))).toEqual([]);
  },
});

export const linkTo = (content) => `./#s=${deflateSync(content).toString("base64url")}`;
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const field = (page, name) => page.getByRole("textbox", { name, exact: true });

export async function type(page, name, text) {
  await field(page, name).fill(String(text));
  await field(page, name).press("Enter");
}

export async function openSection(page, title) {
  const summary = page.locator("summary", { hasText: title });
  if (!(await summary.evaluate((element) => element.parentElement.open))) await summary.click();
  await expect(summary.locator(":scope + .section-body :is(button, input, select)").first()).toBeVisible();
}

/** The file that an action downloads. */
export async function downloaded(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}

/** The model as Save writes it. */
export async function savedModel(page) {
  return JSON.parse((await downloaded(page, () => button(page, "Save").click())).bytes.toString());
}

/** Opens text, or a model given as an object, through the Open button. */
export async function openContent(page, name, content) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Open").click()]);
  const buffer = Buffer.isBuffer(content)
    ? content
    : Buffer.from(typeof content === "string" ? content : JSON.stringify(content));
  await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer });
}

export async function drag(page, from, to, steps = 4) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps });
  await page.mouse.up();
}

export function expectNear(actual, expected, tolerance = 1e-9) {
  expect(actual).toHaveLength(expected.length);
  expect(
    Math.max(...actual.map((value, k) => Math.abs(value - expected[k]))),
    `${actual} for ${expected}`,
  ).toBeLessThan(tolerance);
}

/** Waits until autosave holds this text. */
export const autosaved = (page, text) =>
  expect
    .poll(() =>
      page.evaluate(async (text) => {
        const done = (request) =>
          new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
        const database = await done(indexedDB.open("lupas"));
        const sessions = await done(database.transaction("sessions").objectStore("sessions").getAll());
        database.close();
        return sessions.some((session) => session.includes(text));
      }, text),
    )
    .toBe(true);

/** Opens the viewer without its 3D picture, which is several times quicker for tests that do not look at it. */
export async function visitWithoutPicture(page) {
  await page.addInitScript(() => void (HTMLCanvasElement.prototype.getContext = () => null));
  await page.goto("./");
  await expect(field(page, "q1")).toBeVisible();
}
