// Every name that the release made public still exists.
import { describe, expect, test } from "vitest";
import { release, tree } from "./builds.js";

const missing = (released, current) => released.filter((name) => !current.includes(name));

describe.each([".", "./operators"])("the entry %s", (entry) => {
  test.each(["default", "browser"])("keeps its %s exports", async (condition) => {
    const exportsOf = async (build) =>
      Object.entries(await build.importEntry(entry, condition)).map(
        ([name, value]) => `${typeof value} ${name}`,
      );
    const released = await exportsOf(release);
    expect(released.length).toBeGreaterThan(10);
    expect(missing(released, await exportsOf(tree))).toEqual([]);
  });
});

test("the package keeps its entries and its command", () => {
  const namesOf = ({ manifest }) => [...Object.keys(manifest.exports), ...Object.keys(manifest.bin)];
  expect(missing(namesOf(release), namesOf(tree))).toEqual([]);
});

/** What the command prints, as the first group of each match. */
function listed(build, args, pattern) {
  const { status, stdout } = build.command(args);
  expect(status, `the exit code of nullfix ${args.join(" ")}`).toBe(0);
  return [...stdout.matchAll(pattern)].map((match) => match[1]);
}

const COMMANDS = [[], ...["profile", "eval", "explain", "functions", "sql", "spark"].map((name) => [name])];

test("every command keeps its flags, their short forms, and whether they take a value", () => {
  const flagsOf = (build) =>
    COMMANDS.flatMap((command) =>
      listed(build, [...command, "--help"], /^ {2,6}((?:-\w, )?--[\w-]+(?: [A-Z])?)/gm).flatMap((flag) => {
        const signature = flag.replace(/ [A-Z]$/, " VALUE");
        return [signature, signature.replace(/^-\w, /, "")].map((form) => [...command, form].join(" "));
      }),
    );
  const released = flagsOf(release);
  expect(released).toEqual(expect.arrayContaining(["-o, --output VALUE", "--union", "profile --html VALUE"]));
  expect(missing(released, flagsOf(tree))).toEqual([]);
});

test.each([
  ["command", ["--help"], /^ {2}nullfix ([a-z]+) /gm, "completion"],
  ["function", ["functions"], /(?:^ {2}|also )(\w+)(?=\(|$)/gm, "ifnull"],
])("every %s is still listed", (_what, args, pattern, example) => {
  const released = listed(release, args, pattern);
  expect(released).toContain(example);
  expect(missing(released, listed(tree, args, pattern))).toEqual([]);
});
