import { test } from "vitest";
import { fileCase } from "./cases/index.js";
import { expectSameResults } from "./property.js";

// Giving a block size starts the workers at once, and small blocks cut through gaps, groups and quotes.
test("tiny blocks on several threads give the release's results", () =>
  expectSameResults("threads", 250, (random) => ({
    ...fileCase(random, random.chance(0.8) ? "run" : "createTransform"),
    treeOptions: { jobs: random.pick([2, 2, 3]), blockSize: random.pick([16, 64, 200, 500]) },
  })));

test("the command gives the release's results, and its exit codes", () =>
  expectSameResults("command", 40, (random) => ({
    ...fileCase(random, "command"),
    treeOptions: { jobs: random.pick([1, 2]) },
  })));
