// A cell is two words: where its bytes start, and then their length, two flags and its kind.
// Both AssemblyScript and JavaScript read this file.

export const NULL = 0;
/** A key that the record lacks. */
export const ABSENT = 1;
/** The first word is an index into `objects`. A constant is an object that many cells share. */
export const OBJECT = 2;
export const CONSTANT = 3;
/** The bytes spell a value of the input, a computed string or a computed number, all in the input's syntax. */
export const SPELLED = 4;
export const TEXT = 5;
export const NUMBER = 6;
export const KIND = 7;
/** Set on a cell that does not hold what the source reads for it. */
export const WRITTEN = 8;
/** Set on a floating-point cell once it has been read as NaN, which a fill counts as missing. */
export const NOT_A_NUMBER = 16;
export const LENGTH_SHIFT = 5;
/** Cells are read and copied some words at a time, so this many bytes follow those that are in use. */
export const CELL_SLACK = 16;
export const MAX_CELL_LENGTH = 0x3ffffff;
/** In place of a record's first cell, if the record was dropped or is bad. */
export const GONE = -1;

// A parsed cell is a double, and a form that says what the double stands for.

export const UNREAD = 0;
/** Microseconds since 1970: of a midnight, of a time on the clock, or of a time with its offset. */
export const DATE = 1;
export const LOCAL_TIME = 2;
export const INSTANT = 3;
/** The number itself; or none, for a number that is kept as a `Decimal`. */
export const DOUBLE = 4;
export const DECIMAL = 5;
/** The digits of a short number. Its form has this bit, its scale, and `PLAIN` if it is spelled as a computed one is. */
export const SHORT = 16;
export const SCALE = 15;
export const PLAIN = 32;
/** The number in a typed cell of a float or a double, unless it is NaN. */
export const FLOATING = 32;
export const MAX_SHORT_DIGITS = 15;
