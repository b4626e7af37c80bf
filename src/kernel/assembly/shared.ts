// What every format's kernel exports; `SpanKernel` in ../kernel.ts describes it.
export { add, compare, fits, isDate, multiply, respell } from "./numbers";
export { gather, gatheredEnd, join, sameText } from "./spans";
