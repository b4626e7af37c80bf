export { bridge } from "./bridge.js";
export * from "./browser.js";
export type { ReadCsvOptions } from "./csv/read-csv-options.js";
export { readCsv } from "./csv/read-csv.js";
export { writeCsv, type WriteCsvOptions } from "./csv/write-csv.js";
export { recordTransform } from "./record-transform.js";
