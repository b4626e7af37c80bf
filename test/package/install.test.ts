import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { app, emptyProject, installedAt, otherNodes, tarball, tool, witness } from "./installed.js";

const ROWS = 6_000_000;
const BIG_FILES = [
  ["big.csv", "a,b\n", "0123456789,\n", "0123456789,0123456789\n"],
  ["big.jsonl", "", '{"a":1.50,"b":null}\n', '{"a":1.50,"b":1.50}\n'],
];
const LIBRARY_USER = `
import { run } from "nullfix";
import { repair } from "nullfix/operators";
import { of } from "rxjs";
await run({ program: "b = nvl(b, a)", inputs: ["small.csv"], output: "repaired.csv" });
of({ a: 1, b: null }).pipe(repair("b = nvl(b, a)")).subscribe((record) => console.log(JSON.stringify(record)));`;

/** A repository of the working tree as it stands, so that changes are tested before they are committed. */
function snapshot() {
  const { home, run } = emptyProject();
  const listed = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const file of listed.toString().split("\0").filter(fs.existsSync))
    fs.cpSync(file, path.join(home, file));
  run("git", "init", "--quiet");
  run("git", "add", ".");
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"];
  run("git", ...settings.flatMap((setting) => ["-c", setting]), "commit", "--quiet", "--message", "Snapshot");
  return home;
}

test("publint finds no fault", () => {
  expect(tool("publint", "run", tarball, "--strict")).toEqual({ status: 0, printed: expect.any(String) });
});

test("every link of the README, the docs and the examples leads to a file of the package", () => {
  const pages = fs
    .readdirSync(installedAt, { recursive: true })
    .filter((file) => /^(?!node_modules).*\.md$/.test(file));
  const targets = pages.flatMap((page) => {
    const prose = fs.readFileSync(path.join(installedAt, page), "utf8").replace(/```[^]*?```|`[^`\n]*`/g, "");
    return [...prose.matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, file]) =>
      path.join(path.dirname(page), file),
    );
  });
  expect(targets).toContain("docs/library.md");
  expect(targets.filter((file) => !fs.existsSync(path.join(installedAt, file)))).toEqual([]);
});

describe.each([
  ["a tarball", () => tarball, otherNodes],
  ["a git URL", () => `git+${pathToFileURL(snapshot())}`, []],
])("installed alone from %s", (_, specifier, nodes) => {
  const project = emptyProject();
  const { home, run, node, write, read } = project;
  const command = path.join(home, "node_modules/.bin/nullfix");

  beforeAll(() => {
    write("package.json", '{ "private": true }');
    write("small.csv", "a,b\n007,\n");
    write("user.mjs", LIBRARY_USER);
    for (const [file, head, before] of BIG_FILES) write(file, head + before.repeat(ROWS));
    run("npm", "install", "--no-audit", "--no-fund", specifier());
  });

  test("the command runs", () => {
    expect(run(command, "b = nvl(b, a)", "small.csv")).toBe("a,b\n007,007\n");
  });

  test.each(BIG_FILES)("%s goes through workers and the kernel", (file, head, _, after) => {
    const output = node(...witness(project), command, "b = nvl(b, a)", file, "--jobs", "2");
    expect(output === head + after.repeat(ROWS), "the output is right").toBe(true);
    expect(read("loaded.txt")).toMatch("worker");
    expect(read("loaded.txt")).toMatch("kernel");
  });

  test("profile runs", () => {
    expect(run(command, "profile", "big.csv", "--json", "--jobs", "2")).toMatch(String(ROWS));
  });

  test("Parquet is written and read", () => {
    run(command, "", "small.csv", "--compression", "zstd", "-o", "small.parquet");
    expect(run(command, "", "small.parquet", "--to", "csv")).toBe("a,b\n007,\n");
  });

  test("the Spark job is shipped", () => {
    expect(read("node_modules/nullfix/dist/job.py")).toBe(fs.readFileSync("src/spark/job/job.py", "utf8"));
  });

  test("the library and the operators import", () => {
    expect(node("user.mjs")).toBe('{"a":1,"b":1}\n');
    expect(read("repaired.csv")).toBe("a,b\n007,007\n");
  });

  // The package was built by this Node, so its bytecode is of no use to the other.
  for (const other of nodes) {
    const nullfix = (...args) => run(other, command, ...args);
    const version = app.run(other, "--version").trim();

    test(`Node ${version} runs the command, and again from the bytecode that it saved`, () => {
      for (let turn = 0; turn < 2; turn++)
        expect(nullfix("b = nvl(b, a)", "small.csv")).toBe("a,b\n007,007\n");
      const saved = `node_modules/nullfix/dist/command-${version}-${process.arch}.bytecode`;
      expect(fs.existsSync(path.join(home, saved))).toBe(version !== process.version);
    });

    test(`Node ${version} runs workers, Parquet, the profile and the library`, () => {
      nullfix("b = nvl(b, 1)", "big.csv", "-o", "filled.csv", "--jobs", "2");
      expect(fs.statSync(path.join(home, "filled.csv")).size).toBe(4 + 13 * ROWS);
      nullfix("", "small.csv", "--compression", "zstd", "-o", "other.parquet");
      expect(nullfix("", "other.parquet", "--to", "csv")).toBe("a,b\n007,\n");
      expect(nullfix("profile", "big.csv", "--jobs", "2")).toMatch("6,000,000");
      expect(run(other, "user.mjs")).toBe('{"a":1,"b":1}\n');
    });
  }
});
