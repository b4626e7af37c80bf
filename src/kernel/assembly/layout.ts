// The fixed part of a kernel's memory, in bytes. Both AssemblyScript and JavaScript read this file.
//
// A handle names a span of the memory. It is an index into the memory taken as 32-bit words: word `handle`
// is the offset just before the span, and word `handle + 1` is its end. So a list of delimiter offsets is
// also a list of handles. A handle below CONSTANT_BYTES has a third word, which says what the span stands for.

/** Words that hold the next free scratch handle and scratch byte. They lie past the kernels' static data. */
export const NEXT_HANDLE = 16384;
export const NEXT_BYTE = 16388;
/** A word that is 1 while the input in memory is known to be valid UTF-8. */
export const VALID_UTF8 = 16392;
/** The word that says where the bytes that wait at OUTPUT end. */
export const NEXT_OUTPUT = 16396;
/** Handles of two words for the text that an expression works on. text.ts explains them. */
export const REGISTER_HANDLES = 16896;
export const REGISTERS = 128;
export const REGISTER_SIZE = 4160;
/** Handles of constants that functions cannot read from their spelling, such as dates; then of the others. */
export const OPAQUE_HANDLES = 20480;
export const CONSTANT_HANDLES = 69632;
export const SCRATCH_HANDLES = 118784;
export const CONSTANT_BYTES = 1048576;
export const SCRATCH_BYTES = 1114112;
export const REGISTER_BYTES = 2080768;
/** For each character of up to two bytes, in 16 bits: its capital, and then its small letter. 0 if it is not known. */
export const CASES = 2613248;
/** Pairs of start and end: the spans to gather. */
export const COPIES = 2621440;
export const OUTPUT = 2752512;
export const INPUT = 3014656;
/** Vector loads and stores may run this far past the end of a region. */
export const SLACK = 128;
export const OUTPUT_LIMIT = INPUT - SLACK;

/** The third word of a scratch handle. These are kinds of `Cells` too. For a constant it is negative. */
export const SPELLED = 4;
export const TEXT = 5;
export const NUMBER = 6;

/** The ways to drop a number's last digits. */
export const HALF_UP = 0;
export const FLOOR = 1;
export const CEILING = 2;
export const TRUNCATE = 3;

/** The spellings of a timestamp that may be read, as bits. */
export const WITHOUT_OFFSET = 1;
export const WITH_OFFSET = 2;

/** How delimited text sets its cells apart: with quotes, by runs of blanks, or with the backslashes of a database. */
export const QUOTED = 0;
export const ALIGNED = 1;
export const POSTGRES = 2;
export const MYSQL = 3;
/** The two bytes of `\N`, which is null in those last two, as one number. */
export const ESCAPED_NULL = 0x4e5c;
