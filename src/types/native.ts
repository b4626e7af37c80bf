// Values as a database driver and JSON.stringify take them, for `values: "native"`.
import { isDatetime } from "./cast/coercion.js";
import type { DataType, Value } from "./data-type.js";
import { isWhole, truncate } from "./decimal/decimal-math.js";
import type { Decimal } from "./decimal/decimal.js";
import { datetimeAsDate, plainNumber, toJavaScript } from "./javascript.js";
import type { Settings } from "./settings.js";
import { textOf } from "./untyped/text.js";
import { Exact, type NumberForm, Typed } from "./untyped/untyped.js";

function nativeNumber(value: Decimal, form?: NumberForm): number | bigint | string {
  if (form === "number") return value.toNumber();
  if (form === "bigint" && isWhole(value)) return truncate(value);
  const number = plainNumber(value);
  return typeof number === "number" ? number : value.toString();
}

/** What `toJavaScript` gives, in the forms that the settings ask for. */
export function toCaller(value: Value, type: DataType, settings: Settings): unknown {
  if (!settings.native || value === null || value === undefined) return toJavaScript(value, type);
  if (isDatetime(type)) {
    const date = datetimeAsDate(new Typed(type, value), settings);
    // A Date ends in the year 275760.
    return date instanceof Date ? date : textOf(date, settings);
  }
  switch (type.kind) {
    case "untyped":
      if (value instanceof Typed) return toCaller(value.value, value.type, settings);
      return value instanceof Exact ? nativeNumber(value.value, value.form) : toJavaScript(value, type);
    case "decimal":
      return nativeNumber(value as Decimal);
    case "array":
      return (value as Value[]).map((item) => toCaller(item, type.element, settings));
    case "map":
      return new Map(
        Array.from(value as Map<Value, Value>, ([key, item]) => [
          toCaller(key, type.key, settings),
          toCaller(item, type.value, settings),
        ]),
      );
    case "struct":
      return Object.fromEntries(
        type.fields.map((field, at) => [field.name, toCaller((value as Value[])[at], field.type, settings)]),
      );
    default:
      return value;
  }
}
