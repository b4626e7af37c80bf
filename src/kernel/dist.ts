// Where the built files are, for the command and for code that runs from its source.
// The library gets another version of this module from scripts/embed.js.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** Undefined in an application's bundle, which has left dist/ behind. */
export function distFolder(): string | undefined {
  const here = path.dirname(fileURLToPath(import.meta.url));
  if (fs.existsSync(path.join(here, "csv.wasm"))) return here;
  return path.dirname(createRequire(import.meta.url).resolve("#dist/csv.wasm"));
}

/** The files that such a bundle carries, by name, deflated and in base64. */
export const embeddedFiles = (): Readonly<Record<string, string>> => ({});
