// Recipes and side files from the release's time still serve.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { release, tree } from "./builds.js";

let cwd;
beforeEach(() => {
  cwd = fs.mkdtempSync(path.join(os.tmpdir(), "nullfix-release-"));
  fs.copyFileSync(path.join(release.root, "fixtures/stations.csv"), path.join(cwd, "stations.csv"));
});
afterEach(() => fs.rmSync(cwd, { recursive: true }));

const write = (name, content) => fs.writeFileSync(path.join(cwd, name), content);
const read = (name) => fs.readFileSync(path.join(cwd, name), "utf8");

function succeed(build, ...args) {
  const { status, stdout, stderr } = build.command(args, { cwd });
  expect(status, stderr).toBe(0);
  return stdout;
}

// No word is reserved, so the words of any later statement must remain good names for columns.
const WORDS =
  "select set flag complete from on every across nearest round desc unsorted numeric text empty sparse columns fill check mean by _";

test.each([
  [
    "comments, CRLF and a byte-order mark",
    "\ufeff-- Weather\r\ntemperature = nullif(temperature, -999); /* a /* nested */ comment */\r\n" +
      "FILL temperature LINEAR\r\n  BY station maxgap 6;\r\nfill `sky` with 'a;b' -- last\r\n;\r\n",
  ],
  [
    "columns named like keywords",
    WORDS.split(" ")
      .map(
        (word) => `${word} = humidity; fill ${word} forward; ${word} = nvl(\`${word}\`, 0); dropna ${word};`,
      )
      .join("\n"),
  ],
])("a recipe with %s means the same", (_what, recipe) => {
  write("recipe.nullfix", recipe);
  const args = ["-f", "recipe.nullfix", "-e", "drop note", "stations.csv"];
  expect(succeed(tree, ...args)).toBe(succeed(release, ...args));
});

test("the command line that the release's profile wrote gives the same output", () => {
  const { command } = JSON.parse(succeed(release, "profile", "--json", "stations.csv"));
  expect(command).toMatch(/^nullfix '' .*--null-in .*--schema/);
  const quoted = command.replace("nullfix ''", "printf '%s\\n' 'fill wind forward; fill rain median'");
  const args = spawnSync("sh", ["-c", quoted], { encoding: "utf8" }).stdout.trimEnd().split("\n");
  expect(succeed(tree, ...args, "--to", "jsonl")).toBe(succeed(release, ...args, "--to", "jsonl"));
});

test("a module of user functions from the release gives the same results", () => {
  const outputOf = (build) => {
    // Inside a build's folder, the module's import of `nullfix` means that build.
    const module = path.join(build.root, ".cache/release-functions.mjs");
    fs.mkdirSync(path.dirname(module), { recursive: true });
    fs.copyFileSync(path.join(release.root, "fixtures/functions.mjs"), module);
    return succeed(build, "--udf", module, "tag = country_of(sky); n = int_add(humidity, 1)", "stations.csv");
  };
  expect(outputOf(tree)).toBe(outputOf(release));
});

const SIDE_FILES = ["--rejects", "rejects.jsonl", "--audit", "audit.jsonl", "--summary-json", "summary.json"];
const PROGRAM = "n = zeroifnull(n) + 1; fill city forward";
const INPUTS = {
  "ordinary records": 'n,city\n1,Köln\nn/a,x\n,\n"2"x,y\n',
  "no bad record and no change": "n,city\n",
  "bytes that are not UTF-8": Buffer.from("n,city\n1,K\xf6ln,3\n,a\n", "latin1"),
  "very long lines": `n,city\nx,${"long ".repeat(40_000)}\n`,
};
const sideFiles = () => ({
  rejects: read("rejects.jsonl").split("\n").slice(0, -1).map(JSON.parse),
  audit: read("audit.jsonl").split("\n").slice(0, -1).map(JSON.parse),
  summary: JSON.parse(read("summary.json")),
});

test.each(Object.keys(INPUTS))("side files of %s keep their keys, and a new run replaces them", (name) => {
  write("in.csv", INPUTS[name]);
  write("next.csv", "n,city\n,Oslo\nbad,\n");
  succeed(release, PROGRAM, "in.csv", ...SIDE_FILES);
  const released = sideFiles();

  succeed(tree, PROGRAM, "next.csv", ...SIDE_FILES);
  expect(sideFiles()).toMatchObject({
    rejects: [{ file: "next.csv", line: 3 }],
    audit: [{ file: "next.csv", line: 2 }],
    summary: { read: 2, rejected: 1 },
  });

  succeed(tree, PROGRAM, "in.csv", ...SIDE_FILES);
  expect(sideFiles()).toMatchObject(released);
});

test("a new profile replaces the release's page, and its JSON keeps every key", () => {
  const released = JSON.parse(succeed(release, "profile", "stations.csv", "--json", "--html", "page.html"));
  expect(JSON.parse(succeed(tree, "profile", "stations.csv", "--json"))).toMatchObject(released);
  write("other.csv", "only_here\n1\n");
  succeed(tree, "profile", "other.csv", "--html", "page.html");
  expect(read("page.html")).toContain("only_here");
});
