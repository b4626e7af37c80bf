// The two builds, reached only through what their package.json makes public.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { RELEASE_ROOT, TREE_ROOT } from "./build-release.js";

async function load(root) {
  const manifest = JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8"));
  function fileOf(entry, condition) {
    const conditions = manifest.exports[entry];
    // Where `require` has files of its own, those for `import` are under `default`.
    return path.join(root, (conditions.require ? conditions.default : conditions)[condition]);
  }
  const importEntry = (entry, condition) => import(pathToFileURL(fileOf(entry, condition)).href);
  return {
    root,
    manifest,
    fileOf,
    importEntry,
    library: await importEntry(".", "default"),
    operators: await importEntry("./operators", "default"),
    rxjs: createRequire(path.join(root, "package.json"))("rxjs"),
    command: (args, options) =>
      spawnSync(process.execPath, [path.join(root, manifest.bin.nullfix), ...args], {
        encoding: "utf8",
        timeout: 60_000,
        ...options,
      }),
  };
}

export const release = await load(RELEASE_ROOT);
export const tree = await load(TREE_ROOT);
