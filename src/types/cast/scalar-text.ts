import type { DataType, Value } from "../data-type.js";
import { formatDate, formatTimestamp } from "../datetime/index.js";
import { formatDouble, formatFloat } from "./float-text.js";

/** A boolean, number, string, date or timestamp as Spark writes it. */
export function scalarText(value: Value, type: DataType, timeZone: string): string {
  switch (type.kind) {
    case "float":
      return formatFloat(value as number);
    case "double":
      return formatDouble(value as number);
    case "date":
      return formatDate(value as number);
    case "timestamp":
      return formatTimestamp(value as bigint, timeZone);
    case "timestamp_ntz":
      return formatTimestamp(value as bigint, null);
    default:
      return String(value);
  }
}
