import fs from "node:fs";
import path from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { app, installedAt } from "./installed.js";

afterEach(() => void vi.useRealTimers());

test("concurrent uploads share a bounded pool, which keeps no process alive", () => {
  app.write("service.js", fs.readFileSync("scripts/check-service.js"));
  expect(app.node("service.js")).toMatch(/^24 uploads took \d+ MB/);
});

test("a job ends under vitest's fake timers", async () => {
  vi.useFakeTimers();
  const { run } = await import(path.join(installedAt, "dist/index.js"));
  const [input, output] = ["in.csv", "out.csv"].map((file) => path.join(app.home, file));
  app.write("in.csv", "a\n1\nNA\n3\n");
  await run({ program: "fill a linear", null: ["NA"], inputs: [input], output });
  expect(app.read("out.csv")).toBe("a\n1\n2\n3\n");
});
