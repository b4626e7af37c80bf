import { toHex } from "../types/bytes.js";
import { scalarText } from "../types/cast/scalar-text.js";
import { type DataType, isUntyped, STRING, type Value } from "../types/data-type.js";
import { type Decimal, digitCount } from "../types/decimal/decimal.js";
import { jsonOf, textOf } from "../types/untyped/text.js";
import { call, callWith, cast, FALSE, NULL, numeral, quoted, Sql, TRUE } from "./sql.js";
import type { UntypedForm } from "./translation-state.js";

const SUFFIXES = { tinyint: "Y", smallint: "S", int: "", bigint: "L", float: "F", double: "D" };

function decimalLiteral(value: Decimal, type: DataType & { kind: "decimal" }): Sql {
  const written = numeral(value.toString(), type.scale === 0 ? "BD" : "");
  return Math.max(digitCount(value.unscaled), type.scale) === type.precision ? written : cast(written, type);
}

function complexLiteral(value: Value, type: DataType, dialect: UntypedForm): Sql {
  const part = (item: Value, of: DataType): Sql => literal(item, of, dialect);
  if (type.kind === "array")
    return callWith(
      "array",
      (value as Value[]).map((item) => part(item, type.element)),
    );
  if (type.kind === "map") {
    const entries = [...(value as Map<Value, Value>)];
    return callWith(
      "map",
      entries.flatMap(([key, item]) => [part(key, type.key), part(item, type.value)]),
    );
  }
  const fields = type.kind === "struct" ? type.fields : [];
  return callWith(
    "named_struct",
    fields.flatMap((field, at) => [quoted(field.name), part((value as Value[])[at], field.type)]),
  );
}

/** A constant that Spark gives the same type. */
export function literal(value: Value, type: DataType, dialect: UntypedForm): Sql {
  if (value === null)
    return type.kind === "void"
      ? NULL
      : cast(NULL, isUntyped(type) ? (dialect.variant ? "VARIANT" : STRING) : type);
  switch (type.kind) {
    case "void":
      return NULL;
    case "boolean":
      return value ? TRUE : FALSE;
    case "string":
      return quoted(value as string);
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
      return numeral(value as number | bigint, SUFFIXES[type.kind]);
    case "float":
    case "double": {
      const text = scalarText(value, type, "UTC");
      return Number.isFinite(value) ? numeral(text, SUFFIXES[type.kind]) : cast(quoted(text), type);
    }
    case "decimal":
      return decimalLiteral(value as Decimal, type);
    case "binary":
      return new Sql(`X'${toHex(value as Uint8Array)}'`);
    case "date":
    case "timestamp_ntz":
      return new Sql(`${type.kind.toUpperCase()} ${quoted(scalarText(value, type, "UTC"))}`);
    case "timestamp":
      // Local time is ambiguous in the hour when clocks go back.
      return new Sql(`TIMESTAMP ${quoted(`${scalarText(value, type, "UTC")}Z`)}`);
    case "untyped":
      return dialect.variant
        ? call("parse_json", quoted(jsonOf(value, dialect.settings)))
        : quoted(textOf(value, dialect.settings));
    case "array":
    case "map":
    case "struct":
      return complexLiteral(value, type, dialect);
  }
}
