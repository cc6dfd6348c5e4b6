import { defineConfig } from "@playwright/test";
import { browserOptions } from "./tests/support/chromium.ts";

const port = Number(process.env.LUPAS_TEST_PORT ?? 4791);
const folder = process.env.LUPAS_TEST_APP ?? "dist/app";

/** Accessibility, stored work and heavy loads. They would take `npm test` past ten minutes, so `npm run test:robustness` has them. */
const ROBUSTNESS = "{access,faults,keeping,made-work}.spec.ts";

export default defineConfig({
  testDir: "tests/browser",
  outputDir: `test-results/${port}`,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  // Software rendering keeps the cores busy, so more would only make each test slower.
  workers: 2,
  fullyParallel: true,
  reporter: "list",
  projects: [
    { name: "features", testIgnore: ROBUSTNESS },
    { name: "robustness", testMatch: ROBUSTNESS },
  ],
  use: {
    // The sub-path shows that the built viewer works from anywhere.
    baseURL: `http://127.0.0.1:${port}/lupas/`,
    viewport: { width: 960, height: 640 },
    launchOptions: await browserOptions(),
  },
  webServer: {
    // It has a port of its own, so it may run beside a preview that a developer has open.
    command: `npx vite preview --host 127.0.0.1 --port ${port} --strictPort --bypass-lock --base /lupas/ --outDir ${folder}`,
    url: `http://127.0.0.1:${port}/lupas/`,
  },
});
