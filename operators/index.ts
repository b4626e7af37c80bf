export { bridge } from "./bridge.js";
export * from "./browser.js";
export type { ReadCsvOptions } from "./read-csv-options.js";
export { readCsv } from "./read-csv.js";
export { recordTransform } from "./record-transform.js";
export { writeCsv, type WriteCsvOptions } from "./write-csv.js";
