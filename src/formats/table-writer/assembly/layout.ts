// The description of a table's output, which JavaScript writes and the kernel follows. Offsets are in bytes,
// and those that are stored count from the start of the description, since it may be moved.

// It starts with four vectors, each of one byte that keeps a cell from being copied as it is, and these words.
export const MARKS = 0;
/** Of CSV output: the quote, the escape, and the first byte of the delimiter and of a comment. -1 for none. */
export const QUOTE = 64;
export const ESCAPE = 68;
export const DELIMITER = 72;
export const COMMENT = 76;
/** A list with the text that nulls are written as, if there is one. */
export const NULL_TEXT = 80;
export const OPTIONS = 84;
/** Of CSV output: one of the styles in kernel/assembly/layout.ts. */
export const STYLE = 88;
/** The size of what ends a record, and its bytes. */
export const SUFFIX_SIZE = 92;
export const SUFFIX = 96;
/** Where the kernel began the last record. */
export const RECORD_START = 104;
/** A vector of the byte 0x1f, which is sooner loaded than made. */
export const LAST_CONTROL = 112;
export const COLUMNS = 128;

// The bits of OPTIONS.
export const LONG_DELIMITER = 1;
export const PADDED = 2;
export const ESCAPES_FORMULAS = 4;
export const DECIMAL_COMMA = 8;
export const TO_JSON = 16;

// A column starts with the first 32 bytes of its template: what stands before the cell, and then a null.
export const COLUMN_SIZE = 64;
/** The handle of the value, which is 0 for null, or one of the two numbers below. */
export const HANDLE = 32;
export const POSITION = 36;
export const PREFIX_SIZE = 40;
export const TEMPLATE_SIZE = 44;
export const TEMPLATE = 48;
export const RULES = 52;
/** 1 if it is the first column of the output, and 1 if that is as in the input. In aligned text, any column of the input stays. */
export const IS_FIRST = 56;
export const STAYS = 60;

/** The value is not a handle, so JavaScript writes it. */
export const NO_HANDLE = -1;
/** The value is the record's own cell at POSITION. */
export const OWN = -2;

// Columns that are alike share their rules. These start with a flag for each byte value, which says that a cell
// whose text starts so needs a closer look.
/** A list of the texts that are null, or 0. Each is a word with its size and then its bytes; -1 ends the list. */
export const TOKENS = 256;
/** 1 if a quoted cell is never null. */
export const STRICT = 260;
export const FORM = 264;
export const DIGITS = 268;
export const PLACES = 272;
export const RULES_SIZE = 276;

// The forms that a value takes in JSON.
export const STRING = 0;
/** A computed number is a number, and any other text a string. */
export const UNTYPED = 1;
export const DECIMAL = 2;
export const DOUBLE = 3;
export const BOOLEAN = 4;
export const DATE = 5;
export const TIMESTAMP = 6;
/** Only JavaScript can write it. */
export const OTHER = 7;
