import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/live-spark/**", "test/browser/**", "test/release/**"],
    testTimeout: 60_000,
    isolate: false,
  },
});
