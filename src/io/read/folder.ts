import fs from "node:fs";
import path from "node:path";
import { ioError, quoteForMessage } from "../../core/errors.js";
import { FORMATS } from "../../formats/registry.js";
import { compareNaturally, describeName, extensionOf } from "../names.js";
import { withSystemError } from "../system-error.js";
import type { OutputTest } from "./own-outputs.js";

export interface FolderFile {
  readonly path: string;
  readonly relative: string;
  readonly size: number;
  readonly folders: readonly (readonly [key: string, value: string])[];
}

const NAMES_SHOWN = 3;

/** A folder's data files in natural order. `anyName` takes every file if no name says that it holds data. */
export function listFolder(
  root: string,
  anyName: boolean,
  isOutput: OutputTest,
  note: (message: string) => void,
): FolderFile[] {
  const files: FolderFile[] = [];
  const passed: string[] = [];
  const outputs: string[] = [];
  const walk = (relative: string, folders: FolderFile["folders"], above: readonly string[]): void => {
    const folder = within(root, relative);
    const real = withSystemError("read it", folder, () => fs.realpathSync(folder));
    if (above.includes(real))
      return note(`${folder} links back to a folder that holds it, and was passed over.`);
    for (const name of withSystemError("read it", folder, () => fs.readdirSync(folder)).sort(
      compareNaturally,
    )) {
      const pair = keyAndValue(name);
      if (name.startsWith(".") || (name.startsWith("_") && !pair)) continue;
      const inner = path.join(relative, name);
      const file = within(root, inner);
      const stats = withSystemError("read it", file, () =>
        fs.statSync(file, { throwIfNoEntry: isData(name) }),
      );
      if (stats && isOutput(file, stats)) {
        if (stats.isDirectory() || (stats.size > 0 && isData(name))) outputs.push(file);
        continue;
      }
      // As in Spark, a partition column's name may start with an underscore.
      if (stats?.isDirectory()) walk(inner, pair ? [...folders, pair] : folders, [...above, real]);
      else if (name.startsWith("_")) continue;
      else if (stats?.isFile()) files.push({ path: file, relative: inner, size: stats.size, folders });
      else passed.push(inner);
    }
  };
  walk("", [], []);

  const named = files.some((file) => isData(path.basename(file.relative)));
  const data = files.filter(({ relative }) => {
    const wanted = named ? isData(path.basename(relative)) : anyName || extensionOf(relative) === "";
    if (!wanted) passed.push(relative);
    return wanted;
  });
  const others =
    passed.slice(0, NAMES_SHOWN).map(quoteForMessage).join(", ") + (passed.length > NAMES_SHOWN ? ", …" : "");
  if (data.length === 0 && outputs.length > 0) {
    throw ioError("NO_DATA_FILES", `The folder holds no data files but ${outputs[0]}, which is an output.`, {
      file: root,
      hint: "Name that as an input to have it read, or write the output elsewhere.",
    });
  }
  for (const output of outputs) note(`${output} is an output of this run, so it is not read as an input.`);
  if (data.length === 0) {
    const extensions = Object.values(FORMATS).flatMap((format) =>
      format.extensions.map((each) => `.${each}`),
    );
    throw ioError("NO_DATA_FILES", `The folder holds no data files${others && `, only ${others}`}.`, {
      file: root,
      hint: `Data files end in ${extensions.join(", ")} or .txt. For others, give --from.`,
    });
  }
  if (passed.length > 0) {
    const count = passed.length === 1 ? "1 file that is" : `${passed.length} files that are`;
    note(`${root}: passed over ${count} not named as data (${others}). Name a file to have it read.`);
  }
  const keyed = data.find((file) => file.folders.length > 0 && !takesFolderColumns(file.path));
  if (keyed) note(`${root}: folders such as ${keyed.folders[0][0]}=… supply columns only to Parquet files.`);
  return data;
}

function takesFolderColumns(file: string): boolean {
  const { format } = describeName(file);
  return format !== undefined && FORMATS[format].hasFolderColumns;
}

/** Not `path.join`, which would cancel a `..` that follows a linked folder. */
const within = (root: string, relative: string): string =>
  relative === "" || root.endsWith("/") || root.endsWith(path.sep)
    ? root + relative
    : root + path.sep + relative;

function isData(name: string): boolean {
  const extension = extensionOf(name);
  if (extension === "txt") return !/^(readme|licen[cs]e)\b/i.test(name);
  // Hadoop and Hive give their parts no extension.
  if (extension === "") return /^(part-|\d+_\d)/.test(name);
  return describeName(name).format !== undefined;
}

function keyAndValue(name: string): readonly [string, string] | undefined {
  const at = name.indexOf("=");
  return at > 0 ? [unescaped(name.slice(0, at)), unescaped(name.slice(at + 1))] : undefined;
}

/** Spark escapes only ASCII, as `%3A`. Arrow escapes each byte of other characters too. */
const unescaped = (text: string): string =>
  text.replace(/(?:%[0-9a-f]{2})+/gi, (run) => {
    const bytes = Buffer.from(run.replaceAll("%", ""), "hex");
    return bytes.toString(bytes.toString().includes("\ufffd") ? "latin1" : "utf8");
  });
