// Runs the command over a few records, so that the functions that it needs are compiled, and saves them.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { launch } = require("../dist/launch.cjs");

const PROGRAMS = [
  'a = coalesce(a, b, "none"); b = zeroifnull(b); c = nvl2(a, 1, 0)',
  "c = a + 1; where b is null; fill * with 0; fill a forward",
];
const TABLES = { "in.csv": 'a,b\n1,\n,"2"\n', "in.jsonl": '{"a":1,"b":null}\n{"b":"2"}\n' };

async function save() {
  const bundle = launch();
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "nullfix-build-"));
  for (const [name, table] of Object.entries(TABLES)) {
    fs.writeFileSync(path.join(folder, name), table);
    for (const program of PROGRAMS)
      await bundle.command([program, path.join(folder, name), "-o", path.join(folder, "out")]);
  }
  fs.rmSync(folder, { recursive: true });
  bundle.saveBytecode();
}

save();
