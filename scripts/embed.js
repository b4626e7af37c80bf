// What lets the library work in an application's bundle, where dist/ and node_modules are out of reach.
import fs from "node:fs";
import { builtinModules, createRequire } from "node:module";
import path from "node:path";
import zlib from "node:zlib";
import { build } from "esbuild";

const require = createRequire(import.meta.url);
const packageFile = (name, file) =>
  require.resolve
    .paths(name)
    .map((folder) => path.join(folder, name, file))
    .find(fs.existsSync);
const readPackageFile = (name, file) => fs.readFileSync(packageFile(name, file));

/** The files of other packages that are loaded as bytes, by their names in dist/. */
const BORROWED = {
  "zstd-pages.wasm": () => readPackageFile("@foxglove/wasm-zstd", "dist/wasm-zstd.wasm"),
  "zstd-pages.script": () => readPackageFile("fzstd", "lib/index.js"),
  // It lies in the module's text.
  "zstd-stream.wasm": () =>
    Buffer.from(/AGFzbQ[\w+/]+/.exec(fs.readFileSync(require.resolve("zstddec/stream")))[0], "base64"),
};
/** Every package of which dist/ holds a copy. */
const COPIED = [
  "@foxglove/wasm-zstd",
  "csv-parse",
  "csv-stringify",
  "fzstd",
  "iconv-lite",
  "safer-buffer",
  "yargs-parser",
  "zstddec",
];

export function copyBorrowedFiles() {
  for (const [name, read] of Object.entries(BORROWED)) fs.writeFileSync(`dist/${name}`, read());
  const license = (name) => packageFile(name, "LICENSE") ?? packageFile(name, "LICENSE.txt");
  const notices = COPIED.map((name) => `${name}\n\n${fs.readFileSync(license(name))}`);
  fs.writeFileSync("dist/third-party-licenses.txt", notices.join("\n\n"));
}

const DIST_MODULE = /^\.\/dist\.js$/;

/** An esbuild plugin for the library, whose other packages stay outside it. */
export const bundlerSafe = {
  name: "bundler-safe",
  setup({ onResolve, onLoad }) {
    const namespace = "builtin";
    onResolve({ filter: DIST_MODULE }, () => ({ path: "./embedded.cjs", external: true }));
    // iconv-lite requires Node's modules, which fails in a bundle that is an ES module. So it is copied without that.
    onResolve({ filter: /^(iconv-lite|safer-buffer)$/ }, ({ path }) => ({ path: require.resolve(path) }));
    onResolve({ filter: /^\w+$/ }, ({ path, kind }) =>
      kind === "require-call" && builtinModules.includes(path) ? { path, namespace } : undefined,
    );
    onLoad({ filter: /./, namespace }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule("${path}");`,
    }));
  },
};

const WORKER_DIST = `
import { workerData } from "node:worker_threads";
export const distFolder = () => undefined;
export const embeddedFiles = () => workerData;`;

/** One script that requires only Node's modules. `role` is a function of bin/roles.ts. */
async function workerScript(role) {
  const namespace = "worker";
  const setup = ({ onResolve, onLoad }) => {
    onResolve({ filter: DIST_MODULE }, ({ path }) => ({ path, namespace }));
    onLoad({ filter: /./, namespace }, () => ({ contents: WORKER_DIST }));
  };
  const { outputFiles } = await build({
    stdin: { contents: `import { ${role} } from "./roles.js"; ${role}();`, resolveDir: "bin", loader: "ts" },
    bundle: true,
    platform: "node",
    target: "node20",
    // The command's role names it, and is dropped.
    external: ["yargs", "yargs-parser"],
    minify: true,
    write: false,
    plugins: [{ name: "files from the main thread", setup }],
  });
  return outputFiles[0].contents;
}

// CommonJS, because a bundler follows `require` while Node loads the files only if it is called.
// Only Node gives a module its `path`.
const LIBRARY_DIST = `exports.distFolder = () => module.path;
exports.embeddedFiles = () => require("./embedded-files.cjs");
`;

/** Writes the library's version of src/kernel/dist.ts, once the kernels are built. */
export async function embedFiles() {
  const names = fs.readdirSync("dist").filter((name) => /\.(wasm|script)$|^version\.txt$/.test(name));
  const files = names.map((name) => [name, fs.readFileSync(`dist/${name}`)]);
  for (const kind of ["repair", "profile"])
    files.push([`${kind}-worker.cjs`, await workerScript(`${kind}Worker`)]);
  const packed = files.map(([name, bytes]) => [name, zlib.deflateRawSync(bytes).toString("base64")]);
  const licenses = fs.readFileSync("dist/third-party-licenses.txt", "utf8");
  const table = JSON.stringify(Object.fromEntries(packed), null, 2);
  fs.writeFileSync("dist/embedded-files.cjs", `/*!\n${licenses}*/\nmodule.exports = ${table};\n`);
  fs.writeFileSync("dist/embedded.cjs", LIBRARY_DIST);
}
