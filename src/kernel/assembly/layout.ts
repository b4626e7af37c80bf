// The fixed part of a kernel's memory, in bytes. Both AssemblyScript and JavaScript read this file.
//
// A handle names a span of the memory. It is an index into the memory taken as 32-bit words: word `handle`
// is the offset just before the span, and word `handle + 1` is its end. So a list of delimiter offsets is
// also a list of handles. A handle below CONSTANT_BYTES has a third word, which says what the span stands for.

/** Words that hold the next free scratch handle and scratch byte. They lie past the kernels' static data. */
export const NEXT_HANDLE = 16384;
export const NEXT_BYTE = 16388;
/** For each byte value: whether text that holds it cannot be written as it is. */
export const SPECIAL = 16640;
/** The handles that `join` is to join. */
export const PIECES = 16896;
export const MAX_PIECES = 64;
/** Handles of constants that functions cannot read from their spelling, such as dates; then of the others. */
export const OPAQUE_HANDLES = 20480;
export const CONSTANT_HANDLES = 32768;
export const SCRATCH_HANDLES = 45056;
export const CONSTANT_BYTES = 458752;
export const SCRATCH_BYTES = 524288;
/** Pairs of start and end: the spans to gather. */
export const COPIES = 786432;
export const OUTPUT = 917504;
export const INPUT = 1179648;
/** Vector loads and stores may run this far past the end of a region. */
export const SLACK = 128;

/** The third word of a scratch handle. These are kinds of `Cells` too. For a constant it is negative. */
export const TEXT = 5;
export const NUMBER = 6;
