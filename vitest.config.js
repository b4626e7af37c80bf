import { defineConfig } from "vitest/config";
import { LONG_TESTS, SETTINGS } from "./test/long/vitest.config.js";

export default defineConfig({
  test: {
    ...SETTINGS,
    include: ["test/**/*.test.ts"],
    exclude: [
      ...LONG_TESTS,
      "test/live-spark/**",
      "test/cluster/**",
      "test/browser/**",
      "test/databases/**",
      "test/package/**",
      "test/release/**",
    ],
    testTimeout: 60_000,
  },
});
