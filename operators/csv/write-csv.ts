import { type Options, stringify } from "csv-stringify/sync";
import { Transform } from "node:stream";
import { asBadRecord, dataError, quoteForMessage, withDetails } from "../../src/core/errors.js";
import type { StreamOptions } from "../../src/exec/options.js";
import { checkMarks } from "../../src/formats/csv/dialect.js";
import { isFormula } from "../../src/formats/csv/write/field-formatter.js";
import { checkRecord, readKey } from "../../src/formats/objects/values.js";
import { settingsOf } from "../../src/plan/logical/options.js";
import { textOf } from "../../src/types/untyped/text.js";
import { attempt } from "../flow/attempt.js";

type Flags =
  "delimiter" | "noHeader" | "nullAs" | "escapeFormulas" | "decimalComma" | "timeZone" | "timestampFormat";

/** Apart from `columns`, each is the command's flag of the same name. */
export interface WriteCsvOptions extends Pick<StreamOptions, Flags> {
  /** The keys to write, in order. Without it they are the first record's, and any other key is an error. */
  readonly columns?: readonly string[];
}

/** A cell for csv-stringify, with the options that hold for it alone. */
interface Field {
  readonly value: string;
  readonly quoted: boolean;
  readonly quoted_empty: boolean;
}

/**
 * A Node stream from records to CSV in UTF-8. As in the command's output, a null is an empty cell or the
 * `nullAs` text, and a string that could be taken for one is quoted.
 *
 * @example await pipeline(rows, writeCsv({ nullAs: "\\N" }), createWriteStream("out.csv"))
 */
export function writeCsv(options: WriteCsvOptions = {}): Transform {
  const { delimiter = ",", nullAs = "", noHeader = false, escapeFormulas = false } = options;
  checkMarks({ delimiter });
  const settings = settingsOf(options);
  const style: Options = { delimiter, cast: { object: (field: object) => field as Field } };
  let columns: ReadonlySet<string> | undefined;
  let line = 0;

  // csv-stringify checks a field's own options each time, so only the rare field that needs them has any.
  function field(value: unknown): string | null | Field {
    if (value === null || value === undefined) return nullAs === "" ? null : nullAs;
    const plain = textOf(value, settings);
    const text = escapeFormulas && isFormula(plain) ? `'${plain}` : plain;
    const ambiguous = text === "" || text === nullAs || text.includes("\r");
    return ambiguous ? { value: text, quoted: true, quoted_empty: true } : text;
  }

  function begin(names: readonly string[]): ReadonlySet<string> {
    const unique = new Set(names);
    if (!noHeader) stream.push(stringify([[...unique].map(field)], style));
    return unique;
  }

  function write(record: unknown): void {
    line++;
    try {
      checkRecord(record);
      const names = (columns ??= begin(options.columns ?? Object.keys(record)));
      const extra = options.columns ? undefined : Object.keys(record).find((key) => !names.has(key));
      if (extra !== undefined) {
        throw dataError(
          "UNEXPECTED_COLUMN",
          `The key ${quoteForMessage(extra)} is not among the first record's.`,
          {
            hint: "List the keys to write in the columns option.",
          },
        );
      }
      stream.push(stringify([[...names].map((name) => field(readKey(record, name, undefined)))], style));
    } catch (error) {
      throw withDetails(asBadRecord(error), { line });
    }
  }

  const stream: Transform = new Transform({
    writableObjectMode: true,
    transform: (record, _encoding, done) => done(attempt(() => write(record))),
    flush(done) {
      if (!columns && options.columns) begin(options.columns);
      done();
    },
  });
  return stream;
}
