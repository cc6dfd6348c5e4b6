import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/releases/*.test.ts"],
    testTimeout: 300_000,
    maxWorkers: "100%",
    // The builds run as Node loads them for a user.
    server: { deps: { external: [/\/dist\/lib\//] } },
  },
});
