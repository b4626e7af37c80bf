import { showUtf8 } from "./bytes.js";
import type { DataType, Value } from "./data-type.js";
import { joinParts } from "../core/limits.js";
import { scalarText } from "./cast/scalar-text.js";
import type { Settings } from "./settings.js";
import { looseTextOf } from "./untyped/text.js";

/** A value that is not null, as the `spark-sql` shell prints it. */
export function printValue(value: Value, type: DataType, settings: Settings): string {
  const nested = (item: Value, itemType: DataType): string => {
    if (item === null) return "null";
    const text = printValue(item, itemType, settings);
    return itemType.kind === "string" ? `"${text}"` : text;
  };
  switch (type.kind) {
    case "untyped":
      return looseTextOf(value, settings);
    case "binary":
      return showUtf8(value as Uint8Array);
    case "array":
      return `[${joinParts((value as Value[]).map((item) => nested(item, type.element)))}]`;
    case "map": {
      const entries = [...(value as Map<Value, Value>)];
      const texts = entries.map(([key, item]) => `${nested(key, type.key)}:${nested(item, type.value)}`);
      return `{${joinParts(texts.sort())}}`;
    }
    case "struct": {
      const items = value as Value[];
      return `{${joinParts(type.fields.map((field, i) => `"${field.name}":${nested(items[i], field.type)}`))}}`;
    }
    default:
      return scalarText(value, type, settings.timeZone);
  }
}
