// A typed basis against a built-in one, and a table of an operator with integrals.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { modelWith, teapotPatches } from "./models.js";
import { figure, median, printTable, times } from "./report.js";
import { load } from "./support.js";
import { milliseconds } from "./timing.js";

async function sliderSteps() {
  const text = readFileSync("docs/samples/mine.family", "utf8");
  const models = { "one patch": teapotPatches().slice(4, 5), teapot: teapotPatches() };
  const browser = await chromium.launch(await (await load("chromium")).browserOptions());
  const page = await browser.newPage();
  await page.addScriptTag({ content: await (await load("harness")).harnessWith("three") });
  const rows = [];
  for (const [name, patches] of Object.entries(models)) {
    for (const path of ["shader", "cpu"]) {
      const request = [modelWith({ patches }), text, path];
      const [builtIn, typed] = await page.evaluate((given) => window.timeSliderSteps(...given), request);
      const usual = (steps, part) => median(steps.map((step) => step[part]));
      rows.push({
        Model: name,
        Path: path,
        "Lupaş frame, ms": figure(usual(builtIn, "frame")),
        "Typed frame, ms": figure(usual(typed, "frame")),
        Slower: times(usual(typed, "frame") / usual(builtIn, "frame")),
        "Of that in update, ms": `${usual(builtIn, "update").toFixed(1)} and ${usual(typed, "update").toFixed(1)}`,
      });
    }
  }
  await browser.close();
  return rows;
}

export async function run() {
  printTable("A slider step on bicubic patches in α-Bernstein, drawn at 640 × 480", await sliderSteps());
  const table = [
    "table",
    "kantorovich",
    "--f",
    "sin(2pi x)",
    "--degrees",
    "10,20,50,100,200",
    "--points",
    "1001",
  ];
  printTable("A Kantorovich table up to degree 200 on 1,001 points", [
    {
      "From a cold start, ms": figure(
        milliseconds(() => execFileSync(process.execPath, ["dist/lib/cli.js", ...table])),
      ),
    },
  ]);
}
