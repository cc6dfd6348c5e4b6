import { readFileSync } from "node:fs";
import { decodeLink } from "../../src/app/state/link.ts";
import { projectionOf } from "../../src/figures/surface/projection.ts";
import { button, expect, field } from "./viewer.ts";

export const example = (name) => JSON.parse(readFileSync(`public/examples/${name}.lupas.json`, "utf8"));

/** Waits until the mesh fits the present model and has been drawn. */
export async function settled(page) {
  await expect(page.locator(".status")).toHaveAttribute("aria-busy", "false");
  await nextFrames(page);
}

export const nextFrames = (page) =>
  page.evaluate(async () => {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  });

export async function visit(page, address = "./") {
  await page.addInitScript(instrument);
  await page.goto(address);
  await expect(field(page, "q1")).toBeVisible();
  await expect(page.locator("canvas")).toHaveAttribute("data-engine", /three/);
  await settled(page);
}

export async function chooseExample(page, name) {
  await button(page, "Examples").click();
  await page
    .locator(".menu button", { hasText: new RegExp(`^${name}`) })
    .first()
    .click();
  await expect(page).toHaveTitle(`${name} – Lupas`);
  await settled(page);
}

/** The canvas alone, as a PNG. */
export async function picture(page) {
  await nextFrames(page);
  return page
    .locator("canvas")
    .screenshot({ style: ".stage > :not(.viewport), .gizmo { visibility: hidden }" });
}

/** The share of pixels in which two PNGs clearly differ. */
export function difference(page, first, second) {
  return page.evaluate(
    async (files) => {
      const [a, b] = await Promise.all(files.map(window.decodePng));
      return a.data.filter((value, k) => Math.abs(value - b.data[k]) > 24).length / (0.75 * a.data.length);
    },
    [first, second].map((bytes) => bytes.toString("base64")),
  );
}

/** The size of a PNG, and its RGBA at a place given as shares of its width and height. */
export function pixelOf(page, png, [across, down] = [0.5, 0.5]) {
  return page.evaluate(
    async ([file, across, down]) => {
      const { width, height, data } = await window.decodePng(file);
      const at = 4 * (Math.floor(down * height) * width + Math.floor(across * width));
      return { width, height, rgba: Array.from(data.subarray(at, at + 4)) };
    },
    [png.toString("base64"), across, down],
  );
}

export async function shareLink(page) {
  await button(page, "Share link").click();
  const address = await field(page, "Link").inputValue();
  await button(page, "Close").click();
  return address;
}

export const sessionOf = async (page) => decodeLink(new URL(await shareLink(page)).hash);

/** Returns a function from model points to places on the page. */
export async function locator(page) {
  const { camera, model, display } = await sessionOf(page);
  const box = await page.locator("canvas").boundingBox();
  const { project } = projectionOf(camera, model.up, display.orthographic, box);
  return (point) => ({ x: box.x + project(point).x, y: box.y + project(point).y });
}

/** Counts WebGL calls in `window.calls`, and adds `window.decodePng`. */
function instrument() {
  if (window.calls) return;
  window.calls = {};
  const counted =
    /^(draw(Elements|Arrays)|(create|delete)(Buffer|Texture|Program|VertexArray)|buffer(Sub)?Data|linkProgram)/;
  for (const name of Object.getOwnPropertyNames(WebGL2RenderingContext.prototype).filter((key) =>
    counted.test(key),
  )) {
    const original = WebGL2RenderingContext.prototype[name];
    WebGL2RenderingContext.prototype[name] = function (...parameters) {
      const key = name.startsWith("draw") ? "draw" : name;
      window.calls[key] = (window.calls[key] ?? 0) + 1;
      return original.apply(this, parameters);
    };
  }
  window.decodePng = async (base64) => {
    const image = await createImageBitmap(
      new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]),
    );
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    return context.getImageData(0, 0, image.width, image.height);
  };
}

/** The WebGL calls that an action causes. */
export async function callsDuring(page, action) {
  const before = await page.evaluate(() => ({ ...window.calls }));
  await action();
  await nextFrames(page);
  const after = await page.evaluate(() => window.calls);
  return Object.fromEntries(
    Object.entries(after)
      .map(([name, count]) => [name, count - (before[name] ?? 0)])
      .filter(([, count]) => count > 0),
  );
}

/** A sheet of count × count bicubic patches. */
export function terrain(count) {
  const cubic = (make) => [0, 1, 2, 3].map(make);
  const patches = Array.from({ length: count * count }, (_, k) => ({
    points: cubic((i) =>
      cubic((j) => {
        const [x, y] = [3 * Math.floor(k / count) + i, 3 * (k % count) + j];
        return [x, y, Number((Math.sin(x) * Math.cos(y)).toFixed(3))];
      }),
    ),
  }));
  return { format: "lupas", version: 1, name: `Terrain ${count}`, patches };
}
