import { printName } from "../core/names.js";
import { type DataType, typeName } from "../types/data-type.js";
import type { Literal } from "./syntax.js";

const SUFFIXES: Partial<Record<DataType["kind"], string>> = {
  tinyint: "Y",
  smallint: "S",
  bigint: "L",
  float: "F",
  double: "D",
};
const ESCAPES: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "'": "\\'",
  "\\": "\\\\",
};

function printString(text: string): string {
  const escaped = text.replace(
    /['\\]|[^ -~\xa0-\uffff]/g,
    (char) => ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `'${escaped}'`;
}

export function printType(type: DataType): string {
  switch (type.kind) {
    case "array":
      return `array<${printType(type.element)}>`;
    case "map":
      return `map<${printType(type.key)},${printType(type.value)}>`;
    case "struct":
      return `struct<${type.fields.map((field) => `${printName(field.name)}:${printType(field.type)}`).join(",")}>`;
    default:
      return typeName(type);
  }
}

export function printLiteral({ type, text }: Literal): string {
  if (text === null) return "NULL";
  switch (type.kind) {
    case "string":
      return printString(text);
    case "binary":
      return `X'${text}'`;
    case "date":
    case "timestamp":
    case "timestamp_ntz":
      return `${type.kind.toUpperCase()} ${printString(text)}`;
    case "decimal":
      // Only an exponent can give zero more than one digit.
      if (text === "0" && type.precision > 1) return `0e${type.precision - 1}BD`;
      return type.scale === 0 ? `${text}BD` : text;
    default:
      return text + (SUFFIXES[type.kind] ?? "");
  }
}
