// Checks of a declared column's cells, a window at a time and without a branch. Each sets the word
// `distance` past a record's own if the cell `back` places before the record's end is neither empty nor
// surely right, and the record then takes the longer way.
import { isDate } from "../../../kernel/assembly/dates";
import { endOf, startOf } from "../../../kernel/assembly/spans";

/** A record of another width gets some other cell, which does no harm: it takes the longer way anyhow. */
function cellOf(record: i32, back: i32, firstCell: i32): i32 {
  return max(abs(load<i32>(record << 2)) - back, firstCell);
}

function markInvalid(word: i32, cell: i32, sure: i32): void {
  store<i32>(word << 2, load<i32>(word << 2) | ((sure ^ 1) & i32(endOf(cell) > startOf(cell))));
}

export function validateDates(record: i32, endRecord: i32, firstCell: i32, distance: i32, back: i32): void {
  for (; record < endRecord; record++) {
    const cell = inline.always(cellOf(record, back, firstCell));
    inline.always(markInvalid(record + distance, cell, i32(inline.always(isDate(cell)))));
  }
}

/** With `exact`, the cell must also be spelled as a decimal of that many `places` is written. */
export function validateNumbers(
  record: i32,
  endRecord: i32,
  firstCell: i32,
  distance: i32,
  back: i32,
  digits: i32,
  places: i32,
  exact: i32,
  point: u8,
): void {
  for (; record < endRecord; record++) {
    const cell = inline.always(cellOf(record, back, firstCell));
    const start = startOf(cell);
    const size = min(endOf(cell) - start, 17);
    const present = (1 << size) - 1;
    const bytes = v128.load(start);
    const numerals = i8x16.bitmask(i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(0x30)), i8x16.splat(10)));
    const zeros = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(0x30)));
    const points = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(point))) & present;
    const sign = i32(load<u8>(start) == 0x2d);
    const pointAt = ctz(points | (1 << size));
    const whole = pointAt - sign;
    const scale = size - pointAt - i32(points != 0);
    const isNumber =
      i32((present & ~(numerals | sign | (1 << pointAt))) == 0) & i32(whole > 0) & i32(size - pointAt != 1);
    const leadingZero = (zeros >> sign) & i32(whole > 1);
    const negativeZero = sign & i32((numerals & present & ~zeros) == 0);
    const respelled = exact & (i32(scale != places) | leadingZero | negativeZero);
    inline.always(
      markInvalid(
        record + distance,
        cell,
        isNumber & i32(whole <= digits) & i32(scale <= places) & (respelled ^ 1),
      ),
    );
  }
}
