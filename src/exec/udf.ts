import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { UserDefinition } from "../functions/user/define.js";
import { programError } from "../core/errors.js";
import { importModule } from "./import-module.js";
import type { StreamOptions } from "./options.js";

export const modulePaths = ({ udf = [] }: Pick<StreamOptions, "udf">): string[] =>
  [udf].flat().map((file) => path.resolve(file));

async function loadModule(file: string): Promise<UserDefinition[]> {
  const refusal = (message: string, hint: string, cause?: unknown): Error =>
    programError("INVALID_UDF_MODULE", message, { file, hint, cause });
  if (!fs.existsSync(file)) throw refusal("There is no such module.", "Check the path given to --udf.");
  const module = (await importModule(pathToFileURL(file).href).catch((error: unknown) => {
    throw refusal(
      `The module does not load: ${error instanceof Error ? error.message : String(error)}`,
      "Try it with `node FILE`; name it .mjs if it uses `export`.",
      error,
    );
  })) as { default?: unknown };
  if (Array.isArray(module.default)) return module.default as UserDefinition[];
  throw refusal(
    "The module's default export is not an array.",
    "Write `export default [{ name, inputTypes, resultType, invoke }]`.",
  );
}

/** The options, with the functions of their `udf` modules among `functions`. */
export async function withFunctions<T extends Pick<StreamOptions, "udf" | "functions">>(
  options: T,
): Promise<T> {
  const functions = [...(options.functions ?? [])];
  for (const file of modulePaths(options)) functions.push(...(await loadModule(file)));
  return { ...options, functions };
}
