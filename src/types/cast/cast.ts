import { dataError, quoteForMessage } from "../../core/errors.js";
import { joinParts } from "../../core/limits.js";
import { decodeUtf8, toHex } from "../bytes.js";
import {
  type DataType,
  isComplex,
  isNumeric,
  MAX_PRECISION,
  sameType,
  STRING,
  type Value,
} from "../data-type.js";
import { type Decimal, digitCount } from "../decimal/decimal.js";
import type { Settings } from "../settings.js";
import { stringIn } from "../untyped/accessors.js";
import { tryNumberOf } from "../untyped/number.js";
import { untypedReader } from "../untyped/reader.js";
import { textOf } from "../untyped/text.js";
import { toUntyped } from "../untyped/untyped.js";
import { canCast, type CastMode } from "./cast-rules.js";
import { looksLikeNumber, textParser, trimFraction } from "./parse-text.js";
import { castOverflow, scalarCaster } from "./scalar-cast.js";
import { scalarText } from "./scalar-text.js";
import { unreadable, unreadableText } from "./unreadable.js";

/** Converts a value that is not null. The result may be null. */
export type Caster = (value: Value) => Value;

export const castModeOf = (settings: Settings, mode: "cast" | "try"): CastMode =>
  mode === "try" ? "try" : settings.ansi ? "ansi" : "legacy";

/** Spark's `cast` or `try_cast`; undefined where Spark refuses it. */
export function caster(
  from: DataType,
  to: DataType,
  settings: Settings,
  mode: "cast" | "try" = "cast",
): Caster | undefined {
  const castMode = castModeOf(settings, mode);
  return canCast(from, to, castMode) ? build(from, to, settings, castMode) : undefined;
}

function build(from: DataType, to: DataType, settings: Settings, mode: CastMode): Caster {
  if (from.kind === "void" || sameType(from, to)) return (value) => value;
  if (to.kind === "untyped") return (value) => toUntyped(value, from);
  if (from.kind === "untyped") return fromUntyped(to, settings, mode);
  if (to.kind === "string") return toText(from, settings, mode);
  if (from.kind === "string") return fromText(to, settings, mode);
  if (!isComplex(from)) return scalarCaster(from, to, settings.timeZone, mode) as Caster;
  const targets = childCasters(to);
  const parts = childCasters(from).map((part, i) => nullSafe(build(part, targets[i], settings, mode)));
  const [first, second] = parts;
  if (from.kind === "array") return (value) => (value as Value[]).map((item) => first(item));
  if (from.kind === "struct") return (value) => (value as Value[]).map((item, i) => parts[i](item));
  return (value) =>
    new Map(Array.from(value as Map<Value, Value>, ([key, item]) => [first(key), second(item)]));
}

const nullSafe =
  (cast: Caster): Caster =>
  (value) =>
    value === null ? null : cast(value);

function childCasters(type: DataType): DataType[] {
  if (type.kind === "array") return [type.element];
  if (type.kind === "map") return [type.key, type.value];
  return type.kind === "struct" ? type.fields.map((field) => field.type) : [];
}

function fromUntyped(to: DataType, settings: Settings, mode: CastMode): Caster {
  // Giving null for text in another encoding would lose it in silence, so this fails in every mode.
  if (to.kind === "string") return (value) => textOf(value, settings);
  const read = untypedReader(to, settings, mode);
  if (mode !== "ansi") return read;
  return (value) => {
    const result = read(value);
    if (result !== null) return result;
    const number = isNumeric(to) ? tryNumberOf(value, settings) : undefined;
    // As in Spark, text that is too large for an integer is invalid, where a number overflows.
    const overflows = number !== undefined && (to.kind === "decimal" || stringIn(value) === undefined);
    throw overflows
      ? castOverflow(quoteForMessage(String(number)), to)
      : unreadable(value, to, settings, "cast");
  };
}

function fromText(to: DataType, settings: Settings, mode: CastMode): Caster {
  const parse = textParser(to, settings.timeZone, mode === "legacy") as Caster;
  if (mode !== "ansi") return parse;
  return (value) => {
    const result = parse(value);
    if (result !== null) return result;
    const text = trimFraction(value as string);
    if (to.kind !== "decimal" || !looksLikeNumber(text)) throw unreadableText(value as string, to);
    if (Math.abs(Number(text)) < Number(`1e${MAX_PRECISION}`)) throw castOverflow(text, to);
    throw dataError(
      "NUMERIC_OUT_OF_SUPPORTED_RANGE",
      `${quoteForMessage(text)} has more than ${MAX_PRECISION} digits.`,
      {
        hint: "Cast to double, which keeps about 15 digits, or leave it as text.",
      },
    );
  };
}

function toText(from: DataType, settings: Settings, mode: CastMode): Caster {
  if (from.kind === "binary") return (value) => decodeBinary(value as Uint8Array, mode);
  if (from.kind === "decimal" && mode === "legacy") return (value) => scientific(value as Decimal);
  if (!isComplex(from)) return (value) => scalarText(value, from, settings.timeZone);
  const parts = childCasters(from).map((part) => nullSafe(build(part, STRING, settings, mode)));
  const text = (item: Value, part: number): string => (parts[part](item) as string | null) ?? "null";
  if (from.kind === "array")
    return (value) =>
      `[${joinParts(
        (value as Value[]).map((item) => text(item, 0)),
        ", ",
      )}]`;
  if (from.kind === "struct") return (value) => `{${joinParts((value as Value[]).map(text), ", ")}}`;
  const entry = ([key, item]: [Value, Value]): string => `${text(key, 0)} -> ${text(item, 1)}`;
  return (value) => `{${joinParts(Array.from(value as Map<Value, Value>, entry), ", ")}}`;
}

function decodeBinary(bytes: Uint8Array, mode: CastMode): string | null {
  const text = decodeUtf8(bytes);
  if (text !== null || mode === "try") return text;
  throw dataError("UNDECODABLE_TEXT", `The bytes ${quoteForMessage(toHex(bytes))} are not UTF-8 text.`, {
    hint: "Use hex or base64 to write them.",
  });
}

/** Java's `BigDecimal.toString`, which gives a small number an exponent. */
function scientific(value: Decimal): string {
  const exponent = digitCount(value.unscaled) - 1 - value.scale;
  if (exponent >= -6) return value.toString();
  return `${String(value.unscaled).replace(/^(-?\d)(?=\d)/, "$1.")}E${exponent}`;
}
