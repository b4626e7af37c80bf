import { programError, quoteForMessage } from "../../core/errors.js";
import {
  arrayType,
  type DataType,
  decimalType,
  type Field,
  mapType,
  MAX_PRECISION,
  type SimpleKind,
  STRING,
  structType,
} from "../../types/data-type.js";
import { tooPrecise } from "../literals.js";
import type { Cursor } from "./cursor.js";
import { unsupported } from "./unsupported.js";

const SIMPLE: ReadonlyMap<string, SimpleKind> = new Map([
  ["void", "void"],
  ["boolean", "boolean"],
  ["tinyint", "tinyint"],
  ["byte", "tinyint"],
  ["smallint", "smallint"],
  ["short", "smallint"],
  ["int", "int"],
  ["integer", "int"],
  ["bigint", "bigint"],
  ["long", "bigint"],
  ["float", "float"],
  ["real", "float"],
  ["double", "double"],
  ["string", "string"],
  ["binary", "binary"],
  ["date", "date"],
  ["timestamp_ltz", "timestamp"],
  ["timestamp_ntz", "timestamp_ntz"],
]);

const TYPES_HINT =
  "The types are boolean, tinyint, smallint, int, bigint, float, double, decimal(p,s), string, binary, " +
  "date, timestamp, timestamp_ntz, array<T>, map<K,V> and struct<name:T>.";

const COMPLEX_EXAMPLES = { array: "array<int>", map: "map<string,int>", struct: "struct<a:int,b:string>" };

export function readType(cursor: Cursor): DataType {
  if (cursor.token.kind !== "word") throw cursor.unexpected("a type", TYPES_HINT);
  const span = cursor.here();
  const { key, text } = cursor.take();
  if (cursor.at("collate")) throw unsupported("collation", cursor.here());
  const kind = key === "timestamp" ? readTimeZoneSuffix(cursor) : SIMPLE.get(key);
  if (kind) return { kind };
  switch (key) {
    case "decimal":
    case "dec":
    case "numeric":
      return readDecimal(cursor, span.start);
    case "char":
    case "character":
    case "varchar":
      if (!cursor.accept("(")) {
        const hint = `Write string, or ${key}(10).`;
        throw programError("DATATYPE_MISSING_SIZE", `The type ${key} needs a length.`, { span, hint });
      }
      readSize(cursor);
      cursor.expect(")");
      return STRING;
    case "array":
    case "map":
    case "struct":
      if (!acceptAngle(cursor, "<")) {
        const code = "INCOMPLETE_TYPE_DEFINITION";
        const hint = `Write it as in ${COMPLEX_EXAMPLES[key]}.`;
        throw programError(code, `The type ${key} does not say what it holds.`, { span, hint });
      }
      return cursor.nested(() => readComplex(cursor, key));
    case "interval":
      throw unsupported("interval", span);
    default:
      throw programError("UNSUPPORTED_DATATYPE", `The type ${quoteForMessage(text)} is not supported.`, {
        span,
        hint: TYPES_HINT,
      });
  }
}

/** The standard's long spellings, after the word `timestamp`. */
function readTimeZoneSuffix(cursor: Cursor): SimpleKind {
  const hint = "Write timestamp, or timestamp_ntz for one without a zone.";
  const zoneless = cursor.accept("without");
  if (!zoneless) {
    if (!cursor.accept("with")) return "timestamp";
    cursor.expect("local", hint);
  }
  cursor.expect("time", hint);
  cursor.expect("zone", hint);
  return zoneless ? "timestamp_ntz" : "timestamp";
}

/** Takes one character, since `>>` and `<>` are two brackets here. */
function acceptAngle(cursor: Cursor, angle: "<" | ">"): boolean {
  if (!cursor.token.key.startsWith(angle)) return false;
  cursor.moveTo(cursor.token.start + 1);
  return true;
}

function readComplex(cursor: Cursor, kind: "array" | "map" | "struct"): DataType {
  let type: DataType;
  if (kind === "struct") {
    type = structType(cursor.token.key.startsWith(">") ? [] : cursor.list(() => readField(cursor)));
  } else if (kind === "array") {
    type = arrayType(readType(cursor));
  } else {
    const key = readType(cursor);
    cursor.expect(",", `Write it as in ${COMPLEX_EXAMPLES.map}.`);
    type = mapType(key, readType(cursor));
  }
  if (!acceptAngle(cursor, ">")) throw cursor.unexpected('">"', `Write it as in ${COMPLEX_EXAMPLES[kind]}.`);
  return type;
}

export function readField(cursor: Cursor): Field {
  const name = cursor.name("a name");
  cursor.accept(":");
  const type = readType(cursor);
  if (cursor.at("not")) throw unsupported("notNull", cursor.here());
  if (cursor.at("comment") && cursor.peek().kind === "string") cursor.moveTo(cursor.peek().end);
  return { name, type };
}

function readSize(cursor: Cursor): number {
  const { kind, text } = cursor.token;
  if (kind !== "number" || /\D/.test(text)) throw cursor.unexpected("a whole number", TYPES_HINT);
  return Number(cursor.take().text);
}

function readDecimal(cursor: Cursor, start: number): DataType {
  if (!cursor.accept("(")) return decimalType(10, 0);
  const precision = readSize(cursor);
  const scale = cursor.accept(",") ? readSize(cursor) : 0;
  cursor.expect(")", "Write it as in decimal(10,2).");
  const span = cursor.since(start);
  if (precision > MAX_PRECISION) throw tooPrecise(precision, span);
  if (precision === 0 || scale > precision) {
    throw programError("UNSUPPORTED_DATATYPE", `There is no type decimal(${precision},${scale}).`, {
      span,
      hint: "The first number counts all digits, and the second those after the point: decimal(10,2).",
    });
  }
  return decimalType(precision, scale);
}
