import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { createSpill } from "../../src/io/spill.js";
import { folder } from "../support/command.js";

function start() {
  const root = folder();
  for (const name of ["TMPDIR", "TEMP"]) vi.stubEnv(name, root);
  const spill = createSpill();
  onTestFinished(() => {
    spill.close();
    vi.unstubAllEnvs();
  });
  return { spill, files: () => fs.readdirSync(root).map((name) => path.join(root, name)) };
}

test("data comes back in any order, and the space with the last of it", () => {
  const { spill, files } = start();
  expect(files()).toEqual([]);
  const data = [{ bytes: Uint8Array.of(1, 2, 3) }, "\udcff", Float64Array.of(1.5)];
  const handles = data.map((each) => spill.put(each));
  expect([2, 0].map((at) => handles[at].take())).toEqual([data[2], data[0]]);
  expect(fs.statSync(files()[0]).size).toBeGreaterThan(0);
  expect(handles[1].take()).toBe(data[1]);
  expect(fs.statSync(files()[0]).size).toBe(0);
  expect(spill.put("again").take()).toBe("again");
});

test("closing removes the file, though handles are still out", () => {
  const { spill, files } = start();
  const handle = spill.put("waiting");
  expect(files()).toHaveLength(1);
  spill.close();
  handle.discard();
  expect(files()).toEqual([]);
});

test("a file that was cut short is an error", () => {
  const { spill, files } = start();
  const handle = spill.put("waiting");
  fs.truncateSync(files()[0], 2);
  expect(() => handle.take()).toThrow(expect.objectContaining({ blame: "io", code: "IO_ERROR" }));
});
