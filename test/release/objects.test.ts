import { test } from "vitest";
import { objectCase } from "./cases/index.js";
import { expectSameResults } from "./property.js";

test("the operators over objects give the release's results", () =>
  expectSameResults("objects", 1200, objectCase));
