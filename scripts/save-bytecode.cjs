// Runs the command over a few records, so that the functions that it needs are compiled, and saves them.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { launch } = require("../dist/launch.cjs");

const PROGRAM = 'a = coalesce(a, b, "none"); b = zeroifnull(b); c = nvl2(a, b + 1, 0); fill * with 0';

async function save() {
  const bundle = launch();
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "nullfix-build-"));
  const [input, output] = ["in.csv", "out.csv"].map((name) => path.join(folder, name));
  fs.writeFileSync(input, 'a,b\n1,\n,"2"\n');
  await bundle.command([PROGRAM, input, "-o", output]);
  fs.rmSync(folder, { recursive: true });
  bundle.saveBytecode();
}

save();
