import type { Format, FormatName, FormatOptions } from "./format.js";

const isLong = (delimiter: string | undefined): boolean =>
  delimiter !== undefined && Buffer.byteLength(delimiter) > 1;

/** Whether CSV is read by csv-parse and written by csv-stringify. */
export const usesReference = (options: FormatOptions): boolean =>
  options.engine === "reference" || isLong(options.delimiter);

/** A format's code is loaded only when a run needs it. */
export async function loadFormat(name: FormatName, options: FormatOptions): Promise<Format> {
  switch (name) {
    case "csv":
      return (await (usesReference(options) ? import("./csv/reference/index.js") : import("./csv/index.js")))
        .format;
    case "json":
    case "jsonl":
      return (await import("./json/index.js")).format;
    case "parquet":
      return (await import("./parquet/index.js")).format;
  }
}
