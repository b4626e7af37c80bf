// Builds dist/: the WebAssembly kernels, the bundled entry points and the PySpark job.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";

const KERNELS = {
  csv: "src/formats/csv/assembly/index.ts",
  json: "src/formats/json/assembly/index.ts",
  profile: "src/profile/assembly/index.ts",
};
const ENTRIES = {
  nullfix: "bin/nullfix.ts",
  "repair-worker": "bin/repair-worker.ts",
  "profile-worker": "bin/profile-worker.ts",
  index: "src/index.ts",
  browser: "src/browser.ts",
  operators: "operators/index.ts",
  "operators-browser": "operators/browser.ts",
};
const present = (files) => Object.entries(files).filter(([, file]) => fs.existsSync(file));

async function buildKernels() {
  const sources = fs
    .readdirSync("src", { recursive: true })
    .filter((file) => file.includes(`assembly${path.sep}`));
  const newest = Math.max(...sources.map((file) => fs.statSync(path.join("src", file)).mtimeMs));
  for (const [name, source] of present(KERNELS)) {
    const target = `dist/${name}.wasm`;
    if (fs.statSync(target, { throwIfNoEntry: false })?.mtimeMs > newest) continue;
    const { main } = await import("assemblyscript/asc");
    const flags = "-O3 --noAssert --enable simd --runtime stub --importMemory --use abort=".split(" ");
    const { error, stderr } = await main([source, "--outFile", target, ...flags]);
    if (error) throw new Error(stderr.toString());
  }
}

fs.mkdirSync("dist", { recursive: true });
for (const file of fs.readdirSync("dist")) if (file.endsWith(".js")) fs.rmSync(`dist/${file}`);
await buildKernels();
await build({
  entryPoints: Object.fromEntries(present(ENTRIES)),
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  external: ["profile", "sql", "spark", "preview"]
    .filter((name) => !fs.existsSync(`src/cli/${name}.ts`))
    .map((name) => `./${name}.js`),
});
for (const [name, file] of present({ "job.py": "src/spark/job.py" })) fs.copyFileSync(file, `dist/${name}`);
