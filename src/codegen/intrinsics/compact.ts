// Generated code holds a value in a compact form whenever it can, and that form is always a JavaScript number:
//
// - untyped: a handle to a cell
// - string: a handle to its text, which is a register or a constant
// - decimal: its digits, at the type's scale; bigint and timestamp: the same number. All are safe integers.
//
// Any other value is held as functions take it, as are the types that are numbers already. Only untyped values
// outlast their expression.
import { REGISTER_BYTES, REGISTER_HANDLES, REGISTER_SIZE } from "../../kernel/assembly/layout.js";
import type { SpanKernel } from "../../kernel/kernel.js";
import type { SpanMemory } from "../../kernel/span-memory.js";
import { type DataType, isTimestamp, type Value } from "../../types/data-type.js";
import { Decimal } from "../../types/decimal/decimal.js";

export type Expand = (held: Value) => Value;

/** A list for each short length, from which a string is made sooner than by a call into Node. */
const CODES: number[][] = [];
const SHORT = 32;

const isLong = (type: DataType): boolean => type.kind === "bigint" || isTimestamp(type);

export const hasCompactForm = (type: DataType): boolean =>
  isLong(type) || ["untyped", "string", "decimal"].includes(type.kind);

/** The compact form of a number that is not held as a JavaScript number; undefined if it is too large. */
export function compactNumber(value: Decimal | bigint): number | undefined {
  const number = Number(typeof value === "bigint" ? value : value.unscaled);
  return Number.isSafeInteger(number) ? number : undefined;
}

/** The text at a handle to valid UTF-8. */
export function textAt({ bytes, words }: SpanMemory, handle: number): string {
  const start = words[handle] + 1;
  const size = words[handle + 1] - start;
  if (size < SHORT) {
    const codes = (CODES[size] ??= Array.from({ length: size }, () => 0));
    let all = 0;
    for (let at = 0; at < size; at++) all |= codes[at] = bytes[start + at];
    if (all < 0x80) return String.fromCharCode.apply(null, codes);
  }
  return bytes.toString("utf8", start, start + size);
}

/** Gives values of this type as functions take them. */
export function expander(type: DataType, spans: SpanMemory): Expand {
  if (type.kind === "untyped") return spans.load;
  if (type.kind === "string") return (held) => (typeof held === "number" ? textAt(spans, held) : held);
  if (type.kind === "decimal")
    return (held) => (typeof held === "number" ? new Decimal(BigInt(held), type.scale) : held);
  return isLong(type) ? (held) => (typeof held === "number" ? BigInt(held) : held) : (held) => held;
}

/** A scratch cell for a string that JavaScript made, or else the string. It goes through the kernel's own register. */
export function cellOf(text: string, spans: SpanMemory): number | string {
  const { bytes, words } = spans;
  if (text.length * 3 > REGISTER_SIZE) return text;
  let size = 0;
  for (let code; size < text.length && (code = text.charCodeAt(size)) < 0x80;)
    bytes[REGISTER_BYTES + size++] = code;
  if (size < text.length) {
    if (!text.isWellFormed()) return text;
    size = bytes.write(text, REGISTER_BYTES);
  }
  const register = REGISTER_HANDLES >> 2;
  words[register] = REGISTER_BYTES - 1;
  words[register + 1] = REGISTER_BYTES + size;
  return (spans.kernel as SpanKernel).writeText(register) || text;
}
