import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: [
      "test/live-spark/**",
      "test/browser/**",
      "test/databases/**",
      "test/package/**",
      "test/release/**",
    ],
    testTimeout: 60_000,
    isolate: false,
    // On two cores the default is one worker, and much of the time goes to waiting for the command.
    maxWorkers: Math.max(2, availableParallelism() - 1),
  },
});
