import { chromium } from "@playwright/test";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const INSTALLED = [
  ...["Google Chrome", "Chromium", "Microsoft Edge", "Brave Browser"].flatMap((name) =>
    ["/", homedir()].map((root) => join(root, "Applications", `${name}.app/Contents/MacOS/${name}`)),
  ),
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
];
const ARGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-first-run",
  "--disable-quic",
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  // In software, these two halve the time of a frame.
  "--disable-gpu-compositing",
  "--webgl-antialiasing-mode=none",
];

/** LUPAS_CHROMIUM, else an installed Chromium or Chrome, else the one packed for Linux, else Playwright's own. */
export async function browserOptions() {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const setting = process.env.LUPAS_CHROMIUM;
  let executablePath =
    setting === "packed" ? undefined : (setting ?? [...onPath, ...INSTALLED].find(existsSync));
  if (!executablePath && process.platform === "linux") {
    executablePath = await (await import("@sparticuz/chromium")).default.executablePath();
  }
  return { executablePath: executablePath ?? playwrightsOwn(), args: ARGS };
}

/** Fetched on first use. Without a network there is none, and the browser tests skip. */
function playwrightsOwn() {
  const path = chromium.executablePath();
  if (!existsSync(path) && process.env.TEST_WORKER_INDEX === undefined) {
    const program = createRequire(import.meta.url).resolve("@playwright/test/cli");
    spawnSync(process.execPath, [program, "install", "chromium", "--no-shell"], { stdio: "inherit" });
  }
  return existsSync(path) ? path : undefined;
}
