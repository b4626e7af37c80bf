import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/live-spark/*.test.ts"],
    // Each file starts a JVM that uses every core.
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
