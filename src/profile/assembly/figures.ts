// What is counted of a column's values, as places in a row of doubles. Both the kernel and the
// TypeScript side read this file, so it holds only what both languages can.

// How many values there are of each kind. These add up.
export const INTEGERS = 0;
export const DECIMALS = 1;
/** Numbers with an exponent. */
export const FLOATS = 2;
/** Numerals that would lose something as numbers: `007`, `+4930`. */
export const PADDED = 3;
export const DATES = 4;
export const TIMESTAMPS = 5;
export const BOOLEANS = 6;
/** Two capital letters. */
export const CODES = 7;
/** One punctuation mark. */
export const SYMBOLS = 8;
export const TEXTS = 9;
export const ARRAYS = 10;
export const OBJECTS = 11;
export const KINDS = 12;

/** Values that the column's declared type refuses. */
export const MISFITS = 12;
export const SUMS = 13;

// Extremes. The lowest are kept negated, so that all of them merge by taking the greater.
export const HIGHEST = 13;
export const MINUS_LOWEST = 14;
export const WHOLE_DIGITS = 15;
export const SCALE = 16;
export const MINUS_FIRST_YEAR = 17;
export const FIGURES = 18;

/** A number is measured by this many of its digits, which a double holds exactly. */
export const SIGNIFICANT_DIGITS = 15;

/** Records are taken this many at a time: one bit of a word for each. */
export const TILE = 32;

/** This many different texts of a column are counted by name. The kernel compares them all in two vectors. */
export const MAX_NON_NUMBERS = 8;
/** The bytes that the kernel needs for them, in each column. */
export const KNOWN_TEXTS_SIZE = 192;
