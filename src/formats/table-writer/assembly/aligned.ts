// From aligned text to aligned text, as `alignTo` in csv/write/alignment.ts has it.
import { pastPadding, quote } from "../../../kernel/assembly/cells";
import { matches } from "../../../kernel/assembly/escapes";
import { NEXT_OUTPUT, OUTPUT_LIMIT } from "../../../kernel/assembly/layout";
import { copyBytes, lanes, sizeOf } from "../../../kernel/assembly/registers";
import { endOf, startOf } from "../../../kernel/assembly/spans";
import * as layout from "./layout";
import { isFormula, isListed } from "./text";

const TAB = 0x09;
const SPACE = 0x20;

/** How many characters the bytes are. */
function widthOf(at: i32, end: i32): i32 {
  let width = 0;
  do {
    width += popcnt(i8x16.bitmask(i8x16.ge_s(v128.load(at), i8x16.splat(-64))) & lanes(end - at));
  } while ((at += 16) < end);
  return width;
}

/** Writes text after as much padding as gives it the right edge of the cell `own`. */
function writeFlushRight(out: i32, start: i32, end: i32, own: i32): i32 {
  if (own) {
    const before = startOf(own) - 1;
    const ownText = inline.always(pastPadding(before + 1, endOf(own)));
    let tabs = 0;
    let at = before;
    do {
      tabs |= i8x16.bitmask(matches(v128.load(at), TAB)) & lanes(ownText - at);
    } while ((at += 16) < ownText);
    if (tabs) out = copyBytes(out, before + 1, ownText);
    else {
      const room = inline.always(widthOf(before + 1, endOf(own))) - inline.always(widthOf(start, end));
      let done = 0;
      do v128.store(out + done, i8x16.splat(i8(SPACE)));
      while ((done += 16) < room);
      out += max(room, 0);
    }
  }
  return inline.always(copyBytes(out, start, end));
}

/** Writes a value in the place of the cell `own`, which is 0 in a new column, in at most the size of both. */
export function writeAligned(out: i32, value: i32, own: i32): i32 {
  const start = inline.always(pastPadding(startOf(value), endOf(value)));
  return inline.always(writeFlushRight(out, start, endOf(value), own));
}

/** Writes a column and the blank before it, unless it is for JavaScript. */
export function writeAlignedColumn(table: i32, column: i32, own: i32): bool {
  const given = load<i32>(column, layout.HANDLE);
  if (given == layout.NO_HANDLE) return false;
  own &= -load<i32>(column, layout.STAYS);
  const handle = given == layout.OWN ? own : given;
  const templateSize = load<i32>(column, layout.TEMPLATE_SIZE);
  let out = load<i32>(NEXT_OUTPUT);
  if (out + templateSize + sizeOf(handle) + sizeOf(own) > OUTPUT_LIMIT) return false;
  if (!load<i32>(column, layout.IS_FIRST))
    store<u8>(out++, own && load<u8>(startOf(own) - 1) == TAB ? TAB : SPACE);

  const end = endOf(handle);
  const start = inline.always(pastPadding(startOf(handle), end));
  const rules = table + load<i32>(column, layout.RULES);
  let isNull = start == end;
  if (!isNull && load<u8>(rules + load<u8>(start))) {
    const tokens = load<i32>(rules, layout.TOKENS);
    const isAmbiguous =
      i32(load<u8>(start)) == quote ||
      (load<i32>(column, layout.IS_FIRST) && i32(load<u8>(start)) == load<i32>(table, layout.COMMENT)) ||
      (load<i32>(table, layout.OPTIONS) & layout.ESCAPES_FORMULAS && isFormula(start, end)) ||
      (handle != own && isListed(table + load<i32>(table, layout.NULL_TEXT), start, end));
    if (isAmbiguous) return false;
    isNull = tokens != 0 && isListed(table + tokens, start, end);
  }
  const template = table + load<i32>(column, layout.TEMPLATE);
  if (isNull) out = writeFlushRight(out, template, template + templateSize, own);
  else if (handle == own) out = copyBytes(out, startOf(own), end);
  else out = writeFlushRight(out, start, end, own);
  store<i32>(NEXT_OUTPUT, out);
  return true;
}
