// A frame while orbiting a surface that does not change, in Chromium.
import { chromium } from "@playwright/test";
import { modelWith } from "./models.js";
import { figure, printTable, times } from "./report.js";
import { bumpyNet, load, lupas } from "./support.js";

export async function run() {
  const browser = await chromium.launch(await (await load("chromium")).browserOptions());
  const page = await browser.newPage();
  await page.addScriptTag({ content: await (await load("harness")).harnessWith("three") });
  const model = modelWith({ u: lupas(0.5), v: lupas(0.8), patches: [{ points: bumpyNet(20, 20) }] });
  const [shader, cpu] = await page.evaluate((json) => window.timeFrames(json), model);
  await browser.close();
  printTable("A frame of one patch of degree 20, at 128 × 128", [
    {
      "Shader path, ms": figure(shader),
      "CPU path, ms": figure(cpu),
      "Shader over CPU": times(shader / cpu),
    },
  ]);
}
