import { digitsOf } from "../../../codegen/intrinsics/rewrite.js";
import { dataError, programError, quoteForMessage } from "../../../core/errors.js";
import { printName } from "../../../core/names.js";
import { hasStrayBytes } from "../../../kernel/lossless.js";
import type { OutputColumn, Plan } from "../../../plan/logical/plan.js";
import { textSlots } from "../../../plan/logical/text-columns.js";
import { isUntyped } from "../../../types/data-type.js";
import { formatFor } from "../../../types/datetime/cell-dates.js";
import type { Settings } from "../../../types/settings.js";
import { stringIn } from "../../../types/untyped/accessors.js";
import { columnReader } from "../../../types/untyped/declared.js";
import { jsonOf, textOf } from "../../../types/untyped/text.js";
import { toUntyped, type Untyped } from "../../../types/untyped/untyped.js";
import type { Conversion, ReadSpec } from "../../format.js";
import * as forms from "../../table-writer/assembly/layout.js";
import type { TableFormat } from "../../table-writer/convert-sink.js";
import type { Form } from "../../table-writer/description.js";
import type { JsonWriteSpec } from "../framing.js";
import { oneLine } from "../one-line.js";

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
        {
          hint: "Give them different headings, or in a select different names with AS. With --no-header --skip 1 the keys are _c0, _c1…",
        },
      );
    }
    places.set(name, index + 1);
  });
}

function valueFormatter(
  { type }: OutputColumn,
  isText: boolean,
  settings: Settings,
): (value: Untyped) => string {
  if (isUntyped(type) && isText)
    return (value) => jsonOf(stringIn(value) === undefined ? textOf(value, settings) : value, settings);
  if (isUntyped(type)) return (value) => oneLine(jsonOf(value, settings));
  const read = columnReader(type, settings);
  return (value) => oneLine(jsonOf(toUntyped(read(value), type), settings));
}

/** What `valueFormatter` does, as far as the kernel can do it too. */
function formOf({ type }: OutputColumn, isText: boolean, settings: Settings): Form {
  const size = digitsOf(type);
  if (size) return [forms.DECIMAL, ...size];
  switch (type.kind) {
    case "untyped":
      return [isText ? forms.STRING : forms.UNTYPED];
    case "string":
      return [forms.STRING];
    case "double":
      return [forms.DOUBLE];
    case "boolean":
      return [forms.BOOLEAN];
    case "date":
      return [formatFor(type, settings) === undefined ? forms.DATE : forms.OTHER];
    case "timestamp":
    case "timestamp_ntz": {
      const isLocal = type.kind === "timestamp_ntz" || settings.timeZone === "UTC";
      return [isLocal && formatFor(type, settings) === undefined ? forms.TIMESTAMP : forms.OTHER];
    }
    default:
      return [forms.OTHER];
  }
}

/** How the plan's output columns are written as objects that have every column. */
export function jsonTable({ plan, readSpec, writeSpec }: Conversion<ReadSpec, JsonWriteSpec>): TableFormat {
  const { outputs, settings } = plan;
  // A column has one JSON type, so a number that stands among cells is written as a string too.
  const texts = readSpec.format === "csv" ? textSlots(plan) : new Set();
  const formatters = outputs.map((column) => valueFormatter(column, texts.has(column.slot), settings));
  const [before, after] = writeSpec.framing === "array" ? [",\n{", "}"] : ["{", "}\n"];
  return {
    columns: outputs.map((column, index) => ({
      prefix: [index > 0 ? "," : before, JSON.stringify(column.name), ":"].join(""),
      nullText: "null",
      form: formOf(column, texts.has(column.slot), settings),
    })),
    suffix: outputs.length > 0 ? after : before + after,
    marks: ['"', "\\"],
    spell: (value, index) => (value === null || value === undefined ? "null" : formatters[index](value)),
  };
}
