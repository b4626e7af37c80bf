// What ends a record. Both AssemblyScript and JavaScript read this file.
export const ANY_LINE_END = 0;
/** MySQL escapes only the first byte of its own line end, so any other CR or LF is text. */
export const LF_ONLY = 1;
export const CRLF_ONLY = 2;
