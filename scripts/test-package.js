// Packs the package, installs it in an empty project, and runs the tests of test/package/ on that.
// Each argument is the path of another Node, on which the packed package is run too.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** What the examples and the tests import beside the package. */
const PEERS = ["pg@8", "rxjs@7", "@types/node@20"];

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "nullfix-package-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));
const npm = (cwd, ...args) => execFileSync("npm", args, { cwd, stdio: ["ignore", "ignore", "inherit"] });

npm(".", "pack", "--silent", "--pack-destination", scratch);
const tarball = path.join(scratch, fs.readdirSync(scratch)[0]);
const home = path.join(scratch, "app");
fs.mkdirSync(home);
fs.writeFileSync(path.join(home, "package.json"), '{ "private": true, "type": "module" }');
npm(home, "install", "--no-audit", "--no-fund", tarball, ...PEERS);

const otherNodes = process.argv.slice(2).map((node) => path.resolve(node));
const env = { ...process.env, PACKED: JSON.stringify({ scratch, tarball, home, otherNodes }) };
const vitest = ["run", "--config", "test/package/vitest.config.js"];
process.exitCode = spawnSync("node_modules/.bin/vitest", vitest, { env, stdio: "inherit" }).status ?? 1;
