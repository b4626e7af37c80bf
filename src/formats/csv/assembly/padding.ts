// The bytes that take the place of a cell in padded or aligned text, as `FieldFormatter` has them. Each function is
// given the handles of the value and of the cell, which is 0 in a new column. It gives a handle, or -1 to leave the
// value to JavaScript.
import { pastPadding } from "../../../kernel/assembly/cells";
import { NEXT_BYTE, TEXT } from "../../../kernel/assembly/layout";
import { copyBytes, sizeOf } from "../../../kernel/assembly/registers";
import { claim, endOf, hasRoom, startOf } from "../../../kernel/assembly/spans";
import { writeAligned } from "../../table-writer/assembly/aligned";

const SPACE = 0x20;

export function alignCell(value: i32, own: i32): i32 {
  if (value < 0 || !hasRoom(sizeOf(value) + sizeOf(own))) return -1;
  const start = load<i32>(NEXT_BYTE);
  return claim(start, inline.always(writeAligned(start, value, own)), TEXT);
}

export function padCell(value: i32, own: i32, isFirst: bool): i32 {
  const from = startOf(value);
  const end = endOf(value);
  if (!value || (load<u8>(from) == SPACE) != isFirst) return value;
  // A value that is spelled as the cell that it replaces leaves that cell as it is.
  const mayBeSame = load<u8>(startOf(own)) == load<u8>(from) && sizeOf(own) == end - from;
  if (mayBeSame || !hasRoom(end - from + 1)) return -1;
  const start = load<i32>(NEXT_BYTE);
  store<u8>(start, SPACE);
  return claim(start, copyBytes(start + i32(!isFirst), isFirst ? pastPadding(from, end) : from, end), TEXT);
}
