// Untyped values in SQL: into that form and out of it, as `textOf` and `untypedReader` do here.
import { isDatetime } from "../types/cast/coercion.js";
import { type DataType, isComplex, isNumeric, isUntyped, sameType, STRING } from "../types/data-type.js";
import { formatFor } from "../types/datetime/cell-dates.js";
import { needsSchema } from "./refusals.js";
import {
  call,
  cast,
  coalesce,
  infix,
  isNotNull,
  not,
  NULL,
  onlyIf,
  quoted,
  raise,
  spellType,
  type Sql,
  tryCast,
} from "./sql.js";
import type { UntypedForm } from "./translation-state.js";

const JSON_TIMES = ["timestampFormat", "timestampNTZFormat"].flatMap((key) => [
  key,
  "yyyy-MM-dd HH:mm:ss.SSSSSS",
]);

export const JSON_NULL = call("parse_json", quoted("null"));

export function holds(type: DataType, test: (part: DataType) => boolean): boolean {
  if (type.kind === "array") return holds(type.element, test);
  if (type.kind === "map") return holds(type.key, test) || holds(type.value, test);
  return type.kind === "struct" ? type.fields.some((field) => holds(field.type, test)) : test(type);
}

export const untypedText = (value: Sql, { variant }: UntypedForm): Sql =>
  variant ? cast(value, STRING) : value;

/** JSON's null inside a variant is not SQL's NULL. */
export const withoutJsonNull = (value: Sql): Sql => onlyIf(not(call("is_variant_null", value)), value);

/** The text with a decimal point. Under --decimal-comma, text that had one already is made unreadable. */
export const numberText = (text: Sql, { settings }: UntypedForm): Sql =>
  settings.decimalComma ? call("translate", text, quoted(",."), quoted(".?")) : text;

function jsonText(value: Sql, type: DataType, { settings }: UntypedForm): Sql {
  const options = ["ignoreNullFields", "false", ...(holds(type, isDatetime) ? JSON_TIMES : [])];
  if (settings.dateFormat !== undefined) options.push("dateFormat", settings.dateFormat);
  const chosen = options.map((option) =>
    option === JSON_TIMES[1] ? (settings.timestampFormat ?? option) : option,
  );
  return call("to_json", value, call("map", ...chosen.map(quoted)));
}

/** The text of a cell that holds the typed value. */
export function cellText(value: Sql, type: DataType, dialect: UntypedForm): Sql {
  if (isUntyped(type)) return untypedText(value, dialect);
  if (type.kind === "string") return value;
  if (isComplex(type)) return jsonText(value, type, dialect);
  // Spark breaks long base64 into lines.
  if (type.kind === "binary") return call("replace", call("base64", value), quoted("\r\n"));
  const format = isDatetime(type) ? formatFor(type, dialect.settings) : undefined;
  if (format !== undefined) return call("date_format", value, quoted(format));
  const text = cast(value, STRING);
  return dialect.settings.decimalComma && isNumeric(type)
    ? call("replace", text, quoted("."), quoted(","))
    : text;
}

export function toUntypedSql(value: Sql, type: DataType, dialect: UntypedForm): Sql {
  if (isUntyped(type)) return value;
  if (!dialect.variant) return cellText(value, type, dialect);
  if (isComplex(type)) return call("parse_json", jsonText(value, type, dialect));
  const isText = isDatetime(type) || type.kind === "binary";
  return cast(isText ? cellText(value, type, dialect) : value, "VARIANT");
}

function readDatetime(text: Sql, type: DataType, { settings }: UntypedForm, declared: boolean): Sql {
  const own = formatFor(type, settings);
  const wanted = declared ? [own] : [own, settings.dateFormat, settings.timestampFormat];
  const formats = [...new Set(wanted)].filter((format) => format !== undefined);
  const candidates = formats.map((format) =>
    cast(call("try_to_timestamp", call("trim", text), quoted(format)), type),
  );
  if (declared ? formats.length > 0 : formats.some((format) => /^y+-d/.test(format)))
    return coalesce(candidates);
  const iso = tryCast(text, type);
  const isWhole = infix(text, "RLIKE", quoted("^\\s*\\d{4}-\\d\\d-\\d\\d"));
  return coalesce([...candidates, own === undefined ? iso : onlyIf(isWhole, iso)]);
}

/** Reads text as a value of `type`, or gives null. Faulty JSON fails the query. */
export function readText(text: Sql, type: DataType, dialect: UntypedForm, declared = false): Sql {
  if (type.kind === "string") return text;
  if (isDatetime(type)) return readDatetime(text, type, dialect, declared);
  if (type.kind === "binary" && declared) return call("try_to_binary", text, quoted("base64"));
  if (!isComplex(type)) return tryCast(isNumeric(type) ? numberText(text, dialect) : text, type);
  return call("from_json", text, quoted(spellType(type)), call("map", quoted("mode"), quoted("FAILFAST")));
}

export const unreadable = (text: Sql, wanted: string): Sql =>
  raise("CAST_INVALID_INPUT", `A value is not ${wanted}: `, text);

/** `parsed`, but failing where it is null though `text` is not. */
export const orFail = (parsed: Sql, text: Sql, type: DataType): Sql =>
  coalesce([parsed, onlyIf(isNotNull(text), unreadable(text, `a valid ${spellType(type)}`))]);

export function fromUntypedSql(value: Sql, type: DataType, dialect: UntypedForm, tried: boolean): Sql {
  const { settings, variant } = dialect;
  const text = untypedText(value, dialect);
  if (sameType(type, STRING)) return text;
  if (type.kind === "void") return NULL;
  if (isComplex(type) && (tried || !settings.ansi || holds(type, isUntyped))) {
    throw needsSchema("Spark cannot take this untyped value apart exactly.", [], "array<string>");
  }
  if (isComplex(type)) return readText(text, type, dialect);
  const formatted = isDatetime(type) && (settings.dateFormat ?? settings.timestampFormat) !== undefined;
  const source = isNumeric(type) ? numberText(text, dialect) : text;
  if (!formatted && !variant) return cast(source, type, tried ? "try_cast" : "cast");
  // A JSON number or boolean is cast as itself, so 1.5 gives the int 1, which the text "1.5" does not.
  const parsed = formatted
    ? readText(text, type, dialect)
    : tryCast(type.kind === "binary" ? text : value, type);
  if (tried) return parsed;
  return settings.ansi ? orFail(parsed, text, type) : coalesce([parsed, formatted ? NULL : cast(text, type)]);
}
