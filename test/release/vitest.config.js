import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/release/*.test.ts"],
    globalSetup: "test/release/build-release.js",
    // Node loads both builds itself, as it does for a user.
    server: { deps: { external: [/\/dist\//] } },
    // Cases change the working directory, which a thread cannot do.
    pool: "forks",
    maxWorkers: "100%",
    // The time grows with RELEASE_SCALE. Each case has a limit of its own.
    testTimeout: 0,
  },
});
