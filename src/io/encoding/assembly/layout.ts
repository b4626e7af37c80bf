// The converter's memory, in bytes. Both AssemblyScript and JavaScript read this file.

/** The word that says where the last conversion's output ends. */
export const OUTPUT_END = 1024;
/**
 * A word for each of 65,536 keys: up to three bytes, and in the highest byte their count. It is 0 for a key that
 * JavaScript must look at. In decoding a key is one byte or a pair of them, and in encoding a code point.
 */
export const TABLE = 4096;
export const TABLE_KEYS = 65536;
/** In decoding, the word of a byte that starts a pair. */
export const LEAD = 1;
export const INPUT = 270336;
export const INPUT_SIZE = 2097152;
/** No conversion gives more than four bytes for one. Vector loads and stores run a little past both regions. */
export const OUTPUT = 2371584;
export const MEMORY_SIZE = 10813440;
