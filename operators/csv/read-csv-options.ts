import type { StreamOptions } from "../../src/exec/options.js";
import type { RejectOptions } from "../../src/formats/objects/options.js";
import type { Abortable } from "../flow/scope.js";

type DialectFlags =
  | "dialect"
  | "delimiter"
  | "quote"
  | "escape"
  | "comment"
  | "noHeader"
  | "columns"
  | "skip"
  | "skipAfterHeader"
  | "footer"
  | "encoding"
  | "maxRecordSize";
type NullFlags = "null" | "nullIn" | "strictNulls";
type TypeFlags = "schema" | "timeZone" | "dateFormat" | "timestampFormat" | "decimalComma" | "values";

/** Each is the command's flag of the same name. A bad record is reported as its text. */
export interface ReadCsvOptions
  extends
    Pick<StreamOptions, DialectFlags | NullFlags | TypeFlags | "onNote">,
    RejectOptions<string>,
    Abortable {
  /** `"reference"`, the default, parses with csv-parse. `"auto"` uses the command's own, quicker scanner. */
  readonly engine?: "auto" | "reference";
}
