// Builds dist/: the WebAssembly kernels, the library, the command and the PySpark job.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { bundlerSafe, copyBorrowedFiles, embedFiles } from "./embed.js";

const KERNELS = {
  csv: "src/formats/csv/assembly/index.ts",
  encoding: "src/io/encoding/assembly/index.ts",
  json: "src/formats/json/assembly/index.ts",
  parquet: "src/formats/parquet/assembly/cells/index.ts",
  "parquet-pages": "src/formats/parquet/assembly/pages/index.ts",
  profile: "src/profile/assembly/index.ts",
};
const LIBRARY = {
  index: "src/index.ts",
  browser: "src/browser.ts",
  operators: "operators/index.ts",
  "operators-browser": "operators/browser.ts",
};
const LAUNCHERS = ["nullfix", "repair-worker", "profile-worker", "launch"].map((name) => `bin/${name}.ts`);
const COMMON = { bundle: true, platform: "node", target: "node20", packages: "external" };

async function buildKernels() {
  const sources = fs
    .readdirSync("src", { recursive: true })
    .filter((file) => file.includes(`assembly${path.sep}`) || file.endsWith("cell-layout.ts"));
  const newest = Math.max(...sources.map((file) => fs.statSync(path.join("src", file)).mtimeMs));
  for (const [name, source] of Object.entries(KERNELS)) {
    const target = `dist/${name}.wasm`;
    if (fs.statSync(target, { throwIfNoEntry: false })?.mtimeMs > newest) continue;
    const { main } = await import("assemblyscript/asc");
    const flags = "-O3 --noAssert --enable simd --runtime stub --importMemory --use abort=".split(" ");
    const { error, stderr } = await main([source, "--outFile", target, ...flags]);
    if (error) throw new Error(stderr.toString());
  }
  const [wasm, script] = ["dist/parquet-pages.wasm", "dist/parquet-pages.script"];
  if (fs.statSync(script, { throwIfNoEntry: false })?.mtimeMs > fs.statSync(wasm).mtimeMs) return;
  const { wasmToScript } = await import("./wasm-to-script.js");
  fs.writeFileSync(script, wasmToScript(fs.readFileSync(wasm)));
}

/** In the command's bundle these modules are what its launcher has at hand, which saves some milliseconds. */
const AT_HAND = {
  "./import-module.js": "export const importModule = (url) => __import(url);",
  "node:module": "export const createRequire = () => __require;",
  "node:fs": 'export default __require("node:fs");',
  // An ES module, whose default export esbuild would take for the whole of it.
  "string-width": 'export default __require("string-width").default;',
  "node:path": 'export default __require("node:path");',
};
const atHand = {
  name: "at hand",
  setup({ onResolve, onLoad }) {
    const namespace = "at-hand";
    onResolve({ filter: /./ }, ({ path }) => (path in AT_HAND ? { path, namespace } : undefined));
    // Every run needs it, so it is compiled with the rest.
    onResolve({ filter: /^yargs-parser$/ }, () => ({
      path: fileURLToPath(import.meta.resolve("yargs-parser")),
    }));
    onLoad({ filter: /./, namespace }, ({ path }) => ({ contents: AT_HAND[path] }));
  },
};

/** One script, in the form that bin/launch.ts runs. It is CommonJS because Node starts that sooner. */
async function buildCommand() {
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: ["bin/roles.ts"],
    write: false,
    format: "cjs",
    minify: true,
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "__url" },
    banner: {
      js: '(function (module, require, __filename, __import) { "use strict"; const __require = require, __url = require("node:url").pathToFileURL(__filename).href;',
    },
    footer: { js: "})" },
    plugins: [atHand],
  });
  // ASCII is read without decoding. esbuild escapes strings, but not regular expressions.
  const escape = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  fs.writeFileSync("dist/command.bundle", outputFiles[0].text.replace(/[^\0-\x7f]/g, escape));
}

/**
 * `require` gets the ES module, and both get the same declarations, so there is one copy of each class.
 * The declarations count as CommonJS, since an ES module can import that, and `node16` forbids the reverse.
 */
function writeEntries() {
  fs.writeFileSync("dist/types/package.json", '{ "type": "commonjs" }\n');
  for (const name of ["index", "operators"]) {
    const types = `export * from "./types/${LIBRARY[name].replace(/\.ts$/, ".js")}";\n`;
    fs.writeFileSync(`dist/${name}.d.ts`, types);
    fs.writeFileSync(`dist/${name}.d.cts`, types);
  }
  for (const name of Object.keys(LIBRARY))
    fs.writeFileSync(`dist/${name}.cjs`, `module.exports = require("./${name}.js");\n`);
}

fs.mkdirSync("dist/types", { recursive: true });
for (const file of fs.readdirSync("dist")) if (/\.(c?js|bytecode)$/.test(file)) fs.rmSync(`dist/${file}`);
fs.writeFileSync("dist/version.txt", JSON.parse(fs.readFileSync("package.json", "utf8")).version);
copyBorrowedFiles();
writeEntries();
await Promise.all([
  buildKernels().then(embedFiles),
  buildCommand(),
  build({
    ...COMMON,
    entryPoints: LIBRARY,
    outdir: "dist",
    format: "esm",
    splitting: true,
    plugins: [bundlerSafe],
  }),
  build({
    ...COMMON,
    entryPoints: LAUNCHERS,
    outdir: "dist",
    format: "cjs",
    outExtension: { ".js": ".cjs" },
  }),
]);
fs.copyFileSync("src/spark/job/job.py", "dist/job.py");
execFileSync(process.execPath, ["scripts/save-bytecode.cjs"], { stdio: "inherit" });
