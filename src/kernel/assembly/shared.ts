// What every format's kernel exports; `SpanKernel` in ../kernel.ts describes it.
export { gatherCells, parseCells } from "./batches";
export { readBoolean, readText, setSyntax, writeText } from "./cells";
export { datePart, formatByPattern, parseByPattern, readDate, readTimestamp } from "./dates";
export { respellDate, writeDate, writeTimestamp } from "./dates";
export { quotient, rescale, roundDouble } from "./digits";
export { add, compareCells, compareNumber, divide, divideWhole, extreme, fits, multiply } from "./numbers";
export { readDecimal, readDouble, respell, round, withSign, writeDecimal, writeDouble } from "./numbers";
export { regexExtract, regexReplace, regexTest } from "./regex";
export { gather, gatheredEnd } from "./spans";
export * from "./text";
