// `npm run test:long`: the tests that take too long for every run. Each lies beside the other tests of its subject.
import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** Most hold the engines against each other on hundreds of random cases. */
export const LONG_TESTS = [
  "test/cli/limits.test.ts",
  "test/codegen/intrinsics.test.ts",
  "test/codegen/long-programs.test.ts",
  "test/codegen/nested-json.test.ts",
  "test/codegen/patterns.test.ts",
  "test/codegen/wide.test.ts",
  "test/exec/changes.test.ts",
  "test/fills/blocks.test.ts",
  "test/fills/complete/properties.test.ts",
  "test/formats/csv/agreement.test.ts",
  "test/formats/json/paths.test.ts",
  "test/formats/parquet/damage.test.ts",
  "test/formats/parquet/engines.test.ts",
  "test/formats/parquet/patch.test.ts",
  "test/formats/table-writer.test.ts",
  "test/suggest/samples.test.ts",
  "test/report/properties.test.ts",
  "test/types/cast/number-remedy.test.ts",
];

export const SETTINGS = {
  isolate: false,
  // On two cores the default is one worker, and much of the time goes to waiting for the command.
  maxWorkers: Math.max(2, availableParallelism() - 1),
};

export default defineConfig({ test: { ...SETTINGS, include: LONG_TESTS, testTimeout: 180_000 } });
