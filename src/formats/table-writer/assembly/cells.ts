// The cells that cannot simply be copied. Each function gives where it stopped writing, or 0 for a cell that it
// leaves to JavaScript.
import {
  contentEnd,
  contentStart,
  delimiter,
  dump,
  escape,
  isValidUtf8,
  json,
  point,
  quote,
  readBoolean,
} from "../../../kernel/assembly/cells";
import { readDate, readTimestamp, writeDate, writeTimestamp } from "../../../kernel/assembly/dates";
import {
  escapeDump,
  matches,
  quoteCsv,
  quoteJson,
  unescapeCsv,
  unescapeDump,
  unescapeJson,
} from "../../../kernel/assembly/escapes";
import { ALIGNED, INPUT, NUMBER, OUTPUT_LIMIT, POSTGRES, SPELLED } from "../../../kernel/assembly/layout";
import { readDouble, respell, writeDouble } from "../../../kernel/assembly/numbers";
import { bufferOf, CAPACITY, copyBytes, lanes, TEMPORARY } from "../../../kernel/assembly/registers";
import { endOf, isOpaque, setSpan, startOf } from "../../../kernel/assembly/spans";
import * as layout from "./layout";
import { isFormula, isListed, squeeze, UNSURE } from "./text";

export const IS_NULL = -1;

const SPACE = 0x20;
const TAB = 0x09;
const LF = 0x0a;
const FULL_STOP = 0x2e;
const DATE_LENGTH = 10;

/** Whether the text holds the byte. */
function holds(at: i32, end: i32, byte: i32): bool {
  let found = 0;
  for (; at < end; at += 16) found |= i8x16.bitmask(matches(v128.load(at), byte)) & lanes(end - at);
  return found != 0 && byte >= 0;
}

function isAscii(at: i32, end: i32): bool {
  let high = 0;
  for (; at < end; at += 16) high |= i8x16.bitmask(v128.load(at)) & lanes(end - at);
  return high == 0;
}

function kindOf(handle: i32): i32 {
  return handle >= INPUT >> 2 ? SPELLED : load<i32>(handle << 2, 8);
}

/** Copies a number, with `to` as its decimal mark in place of `from`. */
function copyNumber(out: i32, start: i32, end: i32, from: i32, to: i32): i32 {
  for (let done = 0; done < end - start; done += 16) {
    const bytes = v128.load(start + done);
    v128.store(out + done, v128.bitselect(i8x16.splat(i8(to)), bytes, matches(bytes, from)));
  }
  return out + end - start;
}

/** Writes a typed column's cell as JSON. */
function writeTyped(rules: i32, cell: i32, out: i32): i32 {
  const form = load<i32>(rules, layout.FORM);
  if (form == layout.DECIMAL) {
    const number = respell(cell, load<i32>(rules, layout.DIGITS), load<i32>(rules, layout.PLACES), true);
    return number ? copyNumber(out, startOf(number), endOf(number), point, FULL_STOP) : 0;
  }
  if (form == layout.BOOLEAN) {
    const truth = readBoolean(cell);
    store<u64>(out, truth == 1 ? 0x65757274 : 0x65736c6166);
    return isNaN(truth) ? 0 : out + 5 - i32(truth);
  }
  let text = 0;
  if (form == layout.DOUBLE) text = writeDouble(TEMPORARY, readDouble(cell));
  else if (form == layout.TIMESTAMP) text = writeTimestamp(TEMPORARY, readTimestamp(cell, false));
  else if (form == layout.DATE) {
    const days = readDate(cell);
    if (!isNaN(days))
      text =
        contentEnd - contentStart == DATE_LENGTH
          ? setSpan(TEMPORARY, contentStart, contentEnd)
          : writeDate(TEMPORARY, i32(days));
  }
  if (!text) return 0;
  return form == layout.DOUBLE
    ? copyBytes(out, startOf(text), endOf(text))
    : quoteJson(out, startOf(text), endOf(text));
}

/** Whether the text is quoted for no other reason than that it would be misread without. */
function isAmbiguous(table: i32, text: i32, end: i32): bool {
  return (
    text == end ||
    holds(text, end, load<i32>(table, layout.QUOTE)) ||
    isListed(table + load<i32>(table, layout.NULL_TEXT), text, end)
  );
}

/**
 * Writes the cell that lies from `start` to `end` once its padding is gone, or gives IS_NULL. `usual` says that
 * the padding before `out` is that of a new cell. It follows `FieldFormatter` and the JSON encoder.
 */
export function writeCell(
  table: i32,
  column: i32,
  handle: i32,
  start: i32,
  end: i32,
  out: i32,
  usual: bool,
  toJson: bool,
): i32 {
  const quoted = i32(i32(load<u8>(start)) == quote);
  if (isOpaque(handle) || end - start >= CAPACITY || out + 6 * (end - start) > OUTPUT_LIMIT) return 0;
  if (quoted && i32(load<u8>(end - 1)) != quote) return 0;
  // The byte before the buffer is for the apostrophe that escapes a formula.
  const buffer = bufferOf(TEMPORARY) + 1;
  let text = start + quoted;
  let textEnd = end - quoted;
  if (quoted && inline.always(holds(text, textEnd, escape))) {
    textEnd = json ? unescapeJson(buffer, text, textEnd) : unescapeCsv(buffer, text, textEnd, quote, escape);
    text = buffer;
    if (!textEnd) return 0;
  }

  const rules = table + load<i32>(column, layout.RULES);
  const tokens = load<i32>(rules, layout.TOKENS);
  if (tokens && !(quoted & load<i32>(rules, layout.STRICT))) {
    let from = text;
    let to = textEnd;
    while (from < to && load<u8>(from) == SPACE) from++;
    while (from < to && load<u8>(to - 1) == SPACE) to--;
    if (inline.always(isListed(table + tokens, from, to))) return IS_NULL;
  }
  if ((json || toJson) && !isValidUtf8(handle) && !isAscii(start, end)) return 0;

  const kind = kindOf(handle);
  const hasEscapes = dump && holds(start, end, escape);
  if (toJson) {
    if (hasEscapes) {
      textEnd = unescapeDump(buffer, start, end);
      text = buffer;
      if (!textEnd) return 0;
    }
    const form = load<i32>(rules, layout.FORM);
    if (form > layout.UNTYPED) return writeTyped(rules, handle, out);
    if (json && form == layout.UNTYPED) return holds(start, end, LF) ? 0 : copyBytes(out, start, end);
    if (json && !quoted) return 0;
    if (form == layout.UNTYPED && kind < 0) return 0;
    if (form == layout.UNTYPED && kind == NUMBER) return copyNumber(out, text, textEnd, point, FULL_STOP);
    return quoteJson(out, text, textEnd);
  }

  const options = load<i32>(table, layout.OPTIONS);
  if (json && !quoted) {
    const isNumber = load<u8>(start) <= 0x39;
    if (isNumber ? options & layout.DECIMAL_COMMA : holds(start, end, LF)) {
      textEnd = isNumber ? copyNumber(buffer, start, end, FULL_STOP, 0x2c) : squeeze(buffer, start, end);
      text = buffer;
    }
  }
  const formula = options & layout.ESCAPES_FORMULAS ? (hasEscapes ? UNSURE : isFormula(text, textEnd)) : 0;
  if (formula == UNSURE) return 0;
  if (formula) {
    if (text != buffer) textEnd = copyBytes(buffer, text, textEnd);
    store<u8>((text = buffer - 1), 0x27);
  }
  if (load<i32>(column, layout.IS_FIRST) && i32(load<u8>(text)) == load<i32>(table, layout.COMMENT)) return 0;

  const isCsvCell = !json && kind == SPELLED;
  const outStyle = load<i32>(table, layout.STYLE);
  const outDelimiter = load<i32>(table, layout.DELIMITER);
  if (outStyle >= POSTGRES) {
    if (!isCsvCell && isListed(table + load<i32>(table, layout.NULL_TEXT), text, textEnd)) return 0;
    if (!dump) return escapeDump(out, text, textEnd, outDelimiter, outStyle);
    return outDelimiter == delimiter && !formula ? copyBytes(out, start, end) : 0;
  }
  if (isCsvCell && quoted && !formula) return copyBytes(out, start, end);
  if (options & layout.PADDED && load<u8>(text) == SPACE) return 0;
  const splits =
    inline.always(holds(text, textEnd, outDelimiter)) || (outStyle == ALIGNED && holds(text, textEnd, TAB));
  if (splits && options & layout.LONG_DELIMITER) return 0;
  if (isCsvCell && !formula && !splits) return copyBytes(out, start, end);
  if (!usual) return 0;
  const needsQuotes =
    splits ||
    (isCsvCell && quoted) ||
    isAmbiguous(table, text, textEnd) ||
    holds(text, textEnd, LF) ||
    holds(text, textEnd, 0x0d);
  if (!needsQuotes) return copyBytes(out, text, textEnd);
  const outQuote = load<i32>(table, layout.QUOTE);
  return outQuote < 0 ? 0 : quoteCsv(out, text, textEnd, outQuote, load<i32>(table, layout.ESCAPE));
}
