import { isTimestamp, sameType, type DataType, type Value } from "../data-type.js";
import { dataError, quoteForMessage } from "../../core/errors.js";
import type { Settings } from "../settings.js";
import { unreadable } from "../cast/unreadable.js";
import { untypedReader } from "./reader.js";
import { fromJavaScript } from "../javascript.js";
import { Typed, type Untyped } from "./untyped.js";

/** Gives a typed column's value from the untyped form in which it is held. A misfit fails in either ANSI mode. */
export function columnReader(type: DataType, settings: Settings, column?: string): (value: Untyped) => Value {
  const read = untypedReader(type, settings, "declared");
  // The library's records hold a date as days and a timestamp as microseconds.
  const count = type.kind === "date" ? "number" : isTimestamp(type) ? "bigint" : undefined;
  // Comparing types by name is slow, and a column's values nearly always share one type object.
  let known = type;
  return (value) => {
    if (value instanceof Typed && (value.type === known || sameType(value.type, type))) {
      known = value.type;
      return value.value;
    }
    if (value === null || value === undefined) return null;
    const result = typeof value === count ? fromJavaScript(value, type) : read(value);
    if (result !== null) return result;
    const error = unreadable(value, type, settings, "declared");
    if (column === undefined) throw error;
    throw dataError(error.code, `In column ${quoteForMessage(column)}, ${error.message}`, {
      hint: error.hint,
    });
  };
}
