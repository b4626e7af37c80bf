import { test } from "vitest";
import { csvStreamCase, fileCase } from "./cases/index.js";
import { expectSameResults } from "./property.js";

const blocks = (random) => (random.chance(0.5) ? { blockSize: random.pick([16, 64, 200, 1000]) } : {});

test("run gives the release's results on one thread", () =>
  expectSameResults("run", 1200, (random) => ({
    ...fileCase(random, "run"),
    treeOptions: { jobs: 1, ...blocks(random) },
  })));

// Unlike run, it counts nothing, and its input comes in chunks that end anywhere.
test("createTransform gives the release's results", () =>
  expectSameResults("createTransform", 400, (random) => ({
    ...fileCase(random, "createTransform"),
    treeOptions: { jobs: 1, ...blocks(random) },
    chunkSize: random.pick([61, 500, 65536]),
  })));

test("readCsv and writeCsv give the release's results", () =>
  expectSameResults("readCsv", 150, csvStreamCase));
