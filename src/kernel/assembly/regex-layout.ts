// A regular expression as the kernel takes it. Both AssemblyScript and JavaScript read this file.
//
// An instruction is a word for its kind, two words for its operands, and at SET the ASCII characters that it takes:
// bit `code >> 4` of byte `code & 15`. The first instruction has the number of groups, the expression's traits, and the
// characters that can start a match.
export const INSTRUCTION_SIZE = 28;
export const SET = 12;
export const MAX_GROUPS = 32;

/** The traits, as bits. The second says that only ASCII characters have a part in any match. */
export const MAY_BE_EMPTY = 1;
export const SUITS_ANY_TEXT = 2;

/** As many characters of the set as there are, between a least and a most. */
export const RUN = 0;
/** Tries the instructions at two distances from this one, in turn. */
export const EITHER = 1;
export const JUMP = 2;
/** Notes the place as a group's start, or for an odd operand its end. */
export const SAVE = 3;
export const TEXT_START = 4;
export const TEXT_END = 5;
/** Java's `$`, which also matches before a last line break. */
export const LAST_LINE_END = 6;
/** The set holds the characters of words, and the operand is 1 for `\b` and 0 for `\B`. */
export const WORD_EDGE = 7;
export const MATCH = 8;

/** In a replacement this byte, which UTF-8 never holds, comes before a group's number. */
export const GROUP_MARK = 0xff;
