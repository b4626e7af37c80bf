import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.{js,ts}"],
    exclude: ["test/live-spark/**", "test/browser/**", "test/release/**"],
    testTimeout: 60_000,
    isolate: false,
  },
});
