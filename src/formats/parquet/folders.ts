import { caster } from "../../types/cast/cast.js";
import {
  BIGINT,
  type DataType,
  DATE,
  DOUBLE,
  type Field,
  INT,
  STRING,
  TIMESTAMP,
} from "../../types/data-type.js";
import { DEFAULT_SETTINGS } from "../../types/settings.js";
import type { Opening } from "../format.js";

/** A column that a `key=value` folder supplies. */
export interface FolderColumn extends Field {
  readonly text: string | null;
}

const NULL_FOLDER = "__HIVE_DEFAULT_PARTITION__";

const isWhole = (text: string): boolean => /^(0|-?[1-9]\d*)$/.test(text);

/**
 * Spark's types for partition columns, in the order in which it tries them. Unlike Spark, a number must be
 * spelled as it would be written back, so that `zip=01234` and `version=1.10` stay text.
 */
const CANDIDATES: readonly (readonly [DataType, (text: string) => boolean])[] = [
  [INT, isWhole],
  [BIGINT, isWhole],
  [DOUBLE, (text) => /^-?\d/.test(text) && String(Number(text)) === text.replace(/\.0$/, "")],
  [DATE, (text) => /^\d{4}-\d\d-\d\d$/.test(text)],
  [TIMESTAMP, (text) => /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d{1,6})?$/.test(text)],
];

/** Every file of a run shares one list for a key, and there may be thousands of each. */
const inferred = new WeakMap<readonly string[], DataType>();

function inferType(all: readonly string[]): DataType {
  const texts = all.filter((text) => text !== NULL_FOLDER);
  const found = CANDIDATES.find(([type, looksRight]) => {
    const cast = caster(STRING, type, DEFAULT_SETTINGS, "try");
    return texts.length > 0 && texts.every((text) => looksRight(text) && (cast?.(text) ?? null) !== null);
  });
  const type = found?.[0] ?? STRING;
  inferred.set(all, type);
  return type;
}

/** A column that the file holds itself is not supplied again. Of a repeated key, the innermost counts. */
export function folderColumns(folders: Opening["folders"], own: readonly { name: string }[]): FolderColumn[] {
  const columns = new Map<string, FolderColumn>();
  for (const [name, text, all] of folders) {
    if (own.some((column) => column.name.toLowerCase() === name.toLowerCase())) continue;
    const type = inferred.get(all) ?? inferType(all);
    columns.set(name, { name, type, text: text === NULL_FOLDER ? null : text });
  }
  return [...columns.values()];
}
