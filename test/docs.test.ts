import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { FLAGS } from "../src/cli/arguments/flags.js";
import { COMMAND, folder } from "./support/command.js";

const PAGES = [
  "README.md",
  ...fs
    .readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page) => fs.readFileSync(page, "utf8");

/** The commands of a page's `console` blocks, each with the output that follows it. */
function examplesOf(page) {
  const blocks = [...read(page).matchAll(/^```console\n([^]*?)^```$/gm)];
  return blocks.flatMap(([, block]) =>
    block
      .split(/^\$ /m)
      .slice(1)
      .map((example) => {
        const [, command, output] = /^((?:.*[\\|]\n)*.*)\n([^]*)$/.exec(example);
        return { command, output };
      }),
  );
}

/** The scripts that a page tells its reader to save, by name. */
const scriptsOf = (page) =>
  Object.fromEntries(
    [...read(page).matchAll(/^Save this as `(.*?)`.*\n\n```js\n([^]*?)^```$/gm)].map((match) =>
      match.slice(1),
    ),
  );

const runnable = process.platform === "win32" ? [] : PAGES.filter((page) => examplesOf(page).length > 0);

test.each(runnable)("the examples of %s print what it shows", async (page) => {
  const cwd = folder({ ...scriptsOf(page), "node_modules/.keep": "" });
  fs.symlinkSync(process.cwd(), path.join(cwd, "node_modules/nullfix"));
  fs.cpSync("fixtures", path.join(cwd, "fixtures"), { recursive: true });
  const env = { ...process.env, NODE: process.execPath, COMMAND, NO_COLOR: "1" };
  for (const { command, output } of examplesOf(page)) {
    const script = `nullfix() { "$NODE" "$COMMAND" "$@"; }\n${command}`;
    const printed = await new Promise((resolve) => {
      execFile("bash", ["-c", script], { cwd, env }, (_, stdout, stderr) =>
        resolve(stdout + stderr),
      ).stdin.end();
    });
    expect.soft(printed, command).toBe(output);
  }
});

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const anchorsOf = (file) =>
    [...read(file).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  for (const [, file, anchor] of read(page)
    .replace(/```[^]*?```|`[^`\n]*`/g, "")
    .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
    const target = file ? path.join(path.dirname(page), file) : page;
    expect(fs.existsSync(target), target).toBe(true);
    if (anchor) expect(anchorsOf(target), target).toContain(anchor);
  }
});

test("the command's page names every flag, and the README every page", () => {
  expect([...FLAGS.keys()].filter((flag) => !read("docs/command.md").includes(`--${flag}`))).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !read("README.md").includes(page))).toEqual([]);
});
