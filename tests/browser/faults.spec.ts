import { gzipSync } from "node:zlib";
import { chooseExample, difference, example, nextFrames, picture, settled, terrain, visit } from "./scene.ts";
import { button, downloaded, expect, field, openContent, savedModel, test, type } from "./viewer.ts";

test("the first load is at most 500 kB gzipped", async ({ page, context }) => {
  const addresses = new Set();
  context.on("request", (request) => addresses.add(request.url()));
  await visit(page);
  const sizes = await Promise.all(
    [...addresses].map(async (address) => gzipSync(await (await page.request.get(address)).body()).length),
  );
  expect([...addresses].join()).toMatch(/worker/);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(500_000);
});

test("the same picture returns after the GPU context is lost and restored", async ({ page }) => {
  await visit(page);
  await page.getByLabel("Bézier ghost").check();
  const before = await picture(page);
  await page.evaluate(() => {
    window.loser = document.querySelector("canvas").getContext("webgl2").getExtension("WEBGL_lose_context");
    window.loser.loseContext();
  });
  await expect(page.getByRole("status").first()).toContainText("graphics card was reset");
  await page.evaluate(() => window.loser.restoreContext());
  await expect.poll(async () => difference(page, before, await picture(page))).toBe(0);
});

test("without WebGL2 there is an explanation, and the flat views and exports work", async ({ page }) => {
  await page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind.startsWith("webgl") ? null : getContext.call(this, kind, ...rest);
    };
  });
  await page.goto("./");
  await expect(page.getByText("The 3D picture needs WebGL2")).toBeVisible();
  await type(page, "q1", 0.25);
  expect((await downloaded(page, () => button(page, "Export glTF").click())).bytes.toString()).toContain(
    '"q":0.25',
  );
  await page.getByRole("tab", { name: "Basis" }).click();
  expect((await downloaded(page, () => button(page, "Export SVG").click())).bytes.toString()).toContain(
    "<svg",
  );
});

test("an error in one view leaves the others and the model intact", async ({ page }) => {
  await page.route(/BasisView.*\.js/, (route) =>
    route.fulfill({
      contentType: "text/javascript",
      body: 'export default () => { throw new Error("broken on purpose"); };',
    }),
  );
  await visit(page);
  await type(page, "q1", 0.25);
  await page.getByRole("tab", { name: "Basis" }).click();
  await expect(page.getByRole("alert")).toContainText("broken on purpose");
  await page.getByRole("tab", { name: "Curves" }).click();
  await expect(button(page, "Export SVG")).toBeVisible();
  await page.getByRole("tab", { name: "Surface" }).click();
  await expect(page.getByRole("alert")).toHaveCount(0);
  await expect(field(page, "q1")).toHaveValue("0.25");
  const before = await picture(page);
  await type(page, "q1", 1);
  expect(await difference(page, before, await picture(page))).toBeGreaterThan(0.005);
});

/**
 * Bytes of data on the page's heap. Compiled code is left out: the engine adds a megabyte or two of it
 * as functions grow hot, at times of its own choosing, and that is no leak.
 */
async function dataOnHeap(devtools) {
  const chunks = [];
  const collect = ({ chunk }) => chunks.push(chunk);
  devtools.on("HeapProfiler.addHeapSnapshotChunk", collect);
  await devtools.send("HeapProfiler.takeHeapSnapshot");
  devtools.off("HeapProfiler.addHeapSnapshotChunk", collect);
  const { snapshot, nodes } = JSON.parse(chunks.join(""));
  const fields = snapshot.meta.node_fields;
  const [typeField, sizeField] = [fields.indexOf("type"), fields.indexOf("self_size")];
  const code = snapshot.meta.node_types[typeField].indexOf("code");
  let bytes = 0;
  for (let node = 0; node < nodes.length; node += fields.length)
    if (nodes[node + typeField] !== code) bytes += nodes[node + sizeField];
  return bytes;
}

test("500 parameter changes and 50 loads leave GPU resources and the heap flat", async ({
  page,
  context,
}) => {
  await page.setViewportSize({ width: 360, height: 420 });
  await visit(page);
  const devtools = await context.newCDPSession(page);
  const models = ["saddle", "ribbon"].map((name) => JSON.stringify(example(name)));
  const churn = async (loads) => {
    await page.evaluate(
      async ([models, loads]) => {
        const frame = () => new Promise(requestAnimationFrame);
        for (let load = 0; load < loads; load++) {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([models[load % 2]], "model.json"));
          dispatchEvent(new DragEvent("drop", { dataTransfer }));
          while (!document.title.startsWith(JSON.parse(models[load % 2]).name)) await frame();
          const slider = document.querySelector('[aria-label="q1 slider"]');
          for (let change = 0; change < 10; change++) {
            for (const type of ["keydown", "keyup"])
              slider.dispatchEvent(new KeyboardEvent(type, { key: "ArrowLeft", bubbles: true }));
            await (change % 5 === 4 ? frame() : Promise.resolve());
          }
        }
      },
      [models, loads],
    );
    await settled(page);
    const calls = await page.evaluate(() => window.calls);
    const live = ["Buffer", "Texture", "Program", "VertexArray"].map(
      (kind) => calls[`create${kind}`] - (calls[`delete${kind}`] ?? 0),
    );
    return { live, heap: await dataOnHeap(devtools) };
  };
  // The first round fills the undo history and warms the compiler.
  const before = await churn(20);
  const after = await churn(50);
  expect(Number(await field(page, "q1").inputValue())).toBeLessThan(0.75 * example("ribbon").u.q);
  expect(after.live).toEqual(before.live);
  expect(after.heap - before.heap).toBeLessThan(1e6);
});

test("tiny, huge and far-off models look like the original", async ({ page }) => {
  await visit(page);
  await chooseExample(page, "Dome");
  await page.getByLabel("Shading").selectOption("Gaussian curvature");
  const dome = example("dome");
  const look = async (name, move) => {
    await openContent(page, "dome.json", {
      ...dome,
      name,
      patches: [{ points: dome.patches[0].points.map((row) => row.map((point) => point.map(move))) }],
    });
    await expect(page).toHaveTitle(`${name} – Lupas`);
    await settled(page);
    return picture(page);
  };
  const original = await look("Original", (value) => value);
  for (const [name, move] of Object.entries({
    Tiny: (value) => 1e-9 * value,
    Huge: (value) => 1e9 * value,
    Far: (value) => 1e6 + value,
  })) {
    expect(await difference(page, original, await look(name, move)), name).toBeLessThan(0.002);
  }
});

test("degenerate nets and an empty model open, shade, and export or are refused clearly", async ({
  page,
}) => {
  await visit(page);
  await page.getByLabel("Shading").selectOption("Mean curvature");
  const net = (make) => [{ points: [0, 1, 2].map((i) => [0, 1, 2].map((j) => make(i, j))) }];
  for (const [name, patches] of Object.entries({
    Point: net(() => [1, 2, 3]),
    Line: net((i, j) => [i + j, 0, 0]),
    Empty: [],
  })) {
    await openContent(page, "net.json", { format: "lupas", version: 1, name, patches });
    await expect(page).toHaveTitle(`${name} – Lupas`);
    await settled(page);
    await button(page, "Export glTF").click();
    await expect(page.getByRole("alert")).toContainText("nothing to export");
    await expect(page.locator("main")).not.toContainText("NaN");
  }
  await openContent(page, "net.json", {
    format: "lupas",
    version: 1,
    name: "Repeated",
    patches: net((i, j) => [Math.floor(i / 2), j, j % 2]),
  });
  await expect(page).toHaveTitle(/Repeated/);
  expect((await downloaded(page, () => button(page, "Export glTF").click())).name).toBe("Repeated.glb");
});

test("files past the limits are refused by name, and the model stays", async ({ page }) => {
  await visit(page);
  await openContent(page, "many.json", {
    format: "lupas",
    version: 1,
    patches: Array(20_001).fill(terrain(1).patches[0]),
  });
  await expect(page.getByRole("alert")).toContainText("limit of 20,000");
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(64 * 2 ** 20 + 1)], "large.bpt"));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await expect(page.getByRole("alert")).toContainText("limit of 64 MB");
  await nextFrames(page);
  expect(await savedModel(page)).toEqual(example("wave"));
});
