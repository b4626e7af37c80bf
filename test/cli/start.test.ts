import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { COMMAND, folder } from "../support/command.js";

// Tells, on standard error, whether V8 was given bytecode and took it.
const WITNESS = `const vm = require("node:vm");
vm.Script = class extends vm.Script {
  constructor(...args) {
    super(...args);
    process.stderr.write(this.cachedDataRejected === false ? "bytecode" : "source");
  }
};`;

/** A copy of the built command, which a test may damage. */
function install() {
  const root = folder();
  const file = (name) => path.join(root, "dist", name);
  fs.mkdirSync(file(""), { mode: 0o755 });
  for (const name of ["nullfix.cjs", "command.bundle", "command.bytecode", "csv.wasm", "version.txt"])
    fs.copyFileSync(path.join(path.dirname(COMMAND), name), file(name));
  const run = ({ before = "", args = ["b = nvl(b, a)"], flags = [] } = {}) => {
    fs.writeFileSync(file("start.cjs"), `${before};${WITNESS};require("./nullfix.cjs");`);
    const options = { input: "a,b\n1,\n", encoding: "utf8", env: { ...process.env, NODE_OPTIONS: "" } };
    const result = spawnSync(process.execPath, [...flags, file("start.cjs"), ...args], options);
    return [result.status, result.stdout, result.stderr];
  };
  const edit = (name, change) => fs.writeFileSync(file(name), change(fs.readFileSync(file(name))));
  return { file, run, edit };
}

const repairedFrom = (what) => [0, "a,b\n1,1\n", what];
const pretend = (name, value) => `Object.defineProperty(process, "${name}", { value: "${value}" })`;
const OTHER_VERSION = pretend("version", "v20.0.1");

test("the Node that built the command starts it from bytecode", () => {
  expect(install().run()).toEqual(repairedFrom("bytecode"));
});

test.each([OTHER_VERSION, pretend("arch", "mips")])(
  "another Node saves bytecode of its own: %s",
  (before) => {
    const { run } = install();
    expect(run({ before })).toEqual(repairedFrom("source"));
    expect(run({ before })).toEqual(repairedFrom("bytecode"));
    expect(run()).toEqual(repairedFrom("bytecode"));
  },
);

test("bytecode is not used for a bundle that was edited, even to the same length", () => {
  const { run, edit } = install();
  edit("command.bundle", (bytes) => bytes.toString().replace('"use strict";', "'use strict';"));
  expect(run()).toEqual(repairedFrom("source"));
});

test.each([
  ["empty", () => ""],
  ["cut short", (bytes) => bytes.subarray(0, -4096)],
  ["zeroed in part", (bytes) => bytes.fill(0, bytes.length - 90_000, bytes.length - 80_000)],
  ["changed in one bit", (bytes) => bytes.map((byte, at) => (at === bytes.length >> 1 ? byte ^ 1 : byte))],
])("bytecode that is %s is passed over", (_, damage) => {
  const { run, edit } = install();
  edit("command.bytecode", damage);
  expect(run()).toEqual(repairedFrom("source"));
});

test("bytecode that cannot be read is passed over", () => {
  const { run, file } = install();
  fs.rmSync(file("command.bytecode"));
  fs.mkdirSync(file("command.bytecode"));
  expect(run()).toEqual(repairedFrom("source"));
});

describe("no bytecode is saved", () => {
  test.runIf(process.platform !== "win32").each([
    ["in a folder that anyone can write", 0o777, OTHER_VERSION],
    ["in another user's folder", 0o755, `${OTHER_VERSION}; process.geteuid = () => process.getuid() + 1`],
  ])("%s", (_, mode, before) => {
    const { run, file } = install();
    fs.chmodSync(file(""), mode);
    run({ before });
    expect(run({ before })).toEqual(repairedFrom("source"));
  });

  test.each([{ args: ["--version"] }, { flags: ["--max-old-space-size=99"] }])(
    "by a run with %j",
    (first) => {
      const { run } = install();
      expect(run({ ...first, before: OTHER_VERSION })[0]).toBe(0);
      expect(run({ before: OTHER_VERSION })).toEqual(repairedFrom("source"));
    },
  );
});
