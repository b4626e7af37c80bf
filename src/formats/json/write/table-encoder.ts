import { dataError, programError, quoteForMessage } from "../../../core/errors.js";
import { printName } from "../../../core/names.js";
import { type ByteList, markAscii } from "../../../kernel/byte-list.js";
import { hasStrayBytes } from "../../../kernel/lossless.js";
import type { OutputColumn, Plan } from "../../../plan/logical/plan.js";
import { textSlots } from "../../../plan/logical/text-columns.js";
import { isUntyped } from "../../../types/data-type.js";
import type { Settings } from "../../../types/settings.js";
import { stringIn } from "../../../types/untyped/accessors.js";
import { columnReader } from "../../../types/untyped/declared.js";
import { jsonOf, textOf } from "../../../types/untyped/text.js";
import { Cell, toUntyped, type Untyped } from "../../../types/untyped/untyped.js";
import type { Conversion, Encoder, ReadSpec } from "../../format.js";
import { listingEncoder } from "../../write-rows.js";
import { QUOTE } from "../bytes.js";
import type { JsonWriteSpec } from "../framing.js";
import { oneLine } from "../one-line.js";

const ESCAPED = markAscii((char) => char < " " || char === '"' || char === "\\");

/** Refuses a table whose headings cannot be the keys of an object. */
export function checkKeys({ outputs }: Plan): void {
  const places = new Map<string, number>();
  outputs.forEach(({ name }, index) => {
    if (hasStrayBytes(name)) {
      throw dataError(
        "UNDECODABLE_TEXT",
        `The heading ${quoteForMessage(name)} holds bytes that are not UTF-8.`,
        {
          hint: "Name the input's encoding with --encoding, such as --encoding windows-1252.",
        },
      );
    }
    const first = places.get(name);
    if (first !== undefined) {
      throw programError(
        "COLUMN_ALREADY_EXISTS",
        `Columns ${first} and ${index + 1} are both named ${printName(name)}, and as JSON one would hide the other.`,
        { hint: "Give them different headings. With --no-header --skip 1 the keys are _c0, _c1…" },
      );
    }
    places.set(name, index + 1);
  });
}

function speller({ type }: OutputColumn, isText: boolean, settings: Settings): (value: Untyped) => string {
  if (isUntyped(type) && isText)
    return (value) => jsonOf(stringIn(value) === undefined ? textOf(value, settings) : value, settings);
  if (isUntyped(type)) return (value) => oneLine(jsonOf(value, settings));
  const read = columnReader(type, settings);
  return (value) => oneLine(jsonOf(toUntyped(read(value), type), settings));
}

/** Writes the rows of a table as objects that have every column. */
export function tableEncoder({ plan, readSpec, writeSpec }: Conversion<ReadSpec, JsonWriteSpec>): Encoder {
  // A column has one JSON type, so a number that stands among cells is written as a string too.
  const texts = readSpec.format === "csv" ? textSlots(plan) : undefined;
  const columns = plan.outputs.map((column, index) => ({
    slot: column.slot,
    key: [index > 0 ? "," : "", JSON.stringify(column.name), ":"].join(""),
    takesText: isUntyped(column.type) || column.type.kind === "string",
    spell: speller(column, texts?.has(column.slot) ?? false, plan.settings),
  }));
  const [before, after] = writeSpec.framing === "array" ? [",\n{", "}"] : ["{", "}\n"];
  return listingEncoder((row, list) => {
    list.appendText(before);
    for (const { slot, key, takesText, spell } of columns) {
      const value = row[slot];
      list.appendText(key);
      if (value === null || value === undefined) list.appendText("null");
      else if (!takesText || !appendString(list, value instanceof Cell ? value.text : value))
        list.appendText(spell(value));
    }
    list.appendText(after);
  });
}

/** Adds a string that needs no escape, and says whether the value is one. */
function appendString(list: ByteList, value: Untyped): boolean {
  if (typeof value !== "string") return false;
  const start = list.length;
  list.appendByte(QUOTE);
  const plain = list.appendPlain(value, ESCAPED);
  if (plain) list.appendByte(QUOTE);
  else list.length = start;
  return plain;
}
