// What every format's kernel exports; `SpanKernel` in ../kernel.ts describes it.
export { readBoolean, readText, setSyntax, writeText } from "./cells";
export { datePart, formatByPattern, parseByPattern, readDate, readTimestamp } from "./dates";
export { respellDate, writeDate, writeTimestamp } from "./dates";
export { quotient, rescale, roundDouble } from "./digits";
export * from "./numbers";
export { gather, gatheredEnd } from "./spans";
export * from "./text";
