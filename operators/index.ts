export * from "./browser.js";
export { bridge } from "./bridge.js";
export { readCsv, type ReadCsvOptions } from "./read-csv.js";
export { writeCsv, type WriteCsvOptions } from "./write-csv.js";
export { recordTransform } from "./record-transform.js";
