// Dates and timestamps as cells hold them, under --date-format and --timestamp-format.
import type { DataType, Value } from "../data-type.js";
import { compilePattern, dayOf, MICROS_PER_DAY } from "./index.js";
import { textParser, trimBlanks, type TextParser } from "../cast/parse-text.js";
import { scalarText } from "../cast/scalar-text.js";
import type { Settings } from "../settings.js";

export const formatFor = (type: DataType, settings: Settings): string | undefined =>
  type.kind === "date" ? settings.dateFormat : settings.timestampFormat;

const zoneFor = (type: DataType, settings: Settings): string | null =>
  type.kind === "timestamp" ? settings.timeZone : null;

export function writeDatetime(value: Value, type: DataType, settings: Settings): string {
  const format = formatFor(type, settings);
  if (format === undefined) return scalarText(value, type, settings.timeZone);
  const micros = type.kind === "date" ? BigInt(value as number) * MICROS_PER_DAY : (value as bigint);
  return compilePattern(format).format(micros, zoneFor(type, settings));
}

function patternParser(format: string, type: DataType, settings: Settings): TextParser {
  const pattern = compilePattern(format);
  const zone = zoneFor(type, settings);
  return (text) => {
    const micros = pattern.parse(trimBlanks(text), zone);
    if (micros === undefined) return null;
    return type.kind === "date" ? dayOf(micros) : micros;
  };
}

/**
 * A `declared` column must be in its type's format, if one is given. Other text may be in either format, or
 * be a whole ISO date, which is how the program's own strings are written.
 */
export function datetimeParser(type: DataType, settings: Settings, declared: boolean): TextParser {
  const standard = textParser(type, settings.timeZone, false) as TextParser;
  const own = formatFor(type, settings);
  if (declared) return own === undefined ? standard : patternParser(own, type, settings);
  const formats = [...new Set([own, settings.dateFormat, settings.timestampFormat])].filter(
    (format) => format !== undefined,
  );
  if (formats.length === 0) return standard;
  const parsers = formats.map((format) => patternParser(format, type, settings));
  // Under yyyy-dd-MM, falling back would read some cells day first and others month first.
  if (!formats.some((format) => /^y+-d/.test(format))) {
    parsers.push((text) => (own === undefined || /^\s*\d{4}-\d\d-\d\d/.test(text) ? standard(text) : null));
  }
  return (text) => parsers.reduce<Value>((value, parse) => value ?? parse(text), null);
}
