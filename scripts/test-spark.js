// Runs the tests that need a real Spark. The first argument is their folder. The rest go to vitest, and so can choose among the files.
import { spawnSync } from "node:child_process";
import { sparkVariables } from "./python.js";

if (!process.env.JAVA_HOME && spawnSync("java", ["-version"]).status !== 0) {
  console.error("Spark needs Java 17 or later. On Debian: apt-get install default-jre-headless");
  process.exit(1);
}

const [folder, ...args] = process.argv.slice(2);
const vitest = ["node_modules/vitest/vitest.mjs", "run", "--config", `${folder}/vitest.config.js`];
const { status } = spawnSync(process.execPath, [...vitest, ...args], {
  env: sparkVariables(),
  stdio: "inherit",
});
process.exit(status ?? 1);
