// Runs the command over a few records, so that the functions that it needs are compiled, and saves them.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { launch } = require("../dist/launch.cjs");

// The first only chooses among values, which has code of its own.
const PROGRAMS = [
  'name = coalesce(name, day, "none"); amount = zeroifnull(amount); status = nvl2(day, "closed", "open")',
  "total = amount + 1; fill * with 0",
];
const TABLE = 'id,name,amount,day\n1,Ada,,2024-01-31\n2,,12.50,\n3,"Bo",7,2024-02-01\n4,Li,0.5,2024-02-02\n';

async function save() {
  const bundle = launch();
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "nullfix-build-"));
  const [input, output] = ["in.csv", "out.csv"].map((name) => path.join(folder, name));
  fs.writeFileSync(input, TABLE);
  for (const program of PROGRAMS) await bundle.command([program, input, "-o", output]);
  fs.rmSync(folder, { recursive: true });
  bundle.saveBytecode();
}

save();
