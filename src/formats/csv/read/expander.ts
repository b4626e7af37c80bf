import { withRoom } from "../../../core/arrays.js";
import { INPUT } from "../../../kernel/assembly/layout.js";
import { asBuffer } from "../../feed.js";
import type { Conversion, Expander } from "../../format.js";
import { TextExpansion } from "../../text-expansion.js";
import { CR, type CsvReadSpec, DUMP_NULL, isAligned, isDump, LF } from "../dialect.js";
import { alignTo } from "../write/alignment.js";
import { formatterFor } from "../write/formatters.js";
import { lineAt } from "./lines.js";
import { RecordValidator } from "./record-validator.js";
import { countLines } from "./scan.js";
import { Window } from "./window.js";

/** A spelling that is read as null in every column. */
function nullSpelling({
  readSpec: { dialect },
  options,
  plan,
}: Omit<Conversion<CsvReadSpec>, "writeSpec">): string {
  if (!isAligned(dialect)) return isDump(dialect) ? DUMP_NULL : "";
  // Without a token, an empty pair of quotes is the only null that aligned text has.
  const nullAs = options.nullTokens.length > 0 || plan.strictNulls ? undefined : "";
  return formatterFor(dialect, dialect, { ...options, nullAs }, plan.settings).null(true);
}

/** A blank record has a null for each cell, and the line end of the record that it stands before. */
export function csvExpander(conversion: Omit<Conversion<CsvReadSpec>, "writeSpec">): Expander {
  const { dialect, lineEnd } = conversion.readSpec;
  const window = new Window(conversion.readSpec);
  const validator = new RecordValidator(conversion, conversion.patched ?? false);
  const nulls = new Array<string>(validator.cells).fill(nullSpelling(conversion));
  const cells = nulls.join(dialect.delimiter);
  const [afterLf, afterCr, afterCrLf, usual] = ["\n", "\r", "\r\n", lineEnd || "\n"].map((end) =>
    Buffer.from(cells + end),
  );
  const text = new TextExpansion();
  /** Where each of the block's records starts, and where its line end does. */
  let [starts, ends] = [new Int32Array(0), new Int32Array(0)];

  /** A bad record counts too. */
  function isRecord(first: number, mark: number): boolean {
    try {
      return validator.admit(window.spans, first, mark);
    } catch {
      return true;
    }
  }

  function listWindow(count: number): number {
    const { words } = window.spans;
    const { endRecord } = window;
    const base = window.offset - INPUT;
    starts = withRoom(starts, count + endRecord - window.firstRecord);
    ends = withRoom(ends, starts.length);
    for (let record = window.firstRecord, first = window.firstCell; record < endRecord; record++) {
      const end = Math.abs(words[record]);
      const isPlain =
        words[record] - first === validator.cells && words[end] - words[first] !== validator.cells;
      starts[count] = base + words[first] + 1;
      ends[count] = base + words[end];
      if (isPlain || isRecord(first, words[record])) count++;
      first = window.after(end);
    }
    return count;
  }

  /** A blank record whose cells end where those of the record at `start` do. */
  function alignedBlank(bytes: Uint8Array, start: number, blank: Uint8Array): Uint8Array {
    const own = lineAt(asBuffer(bytes), start, dialect, true)?.cells ?? [];
    const aligned = nulls.map((spelling, index) => alignTo(spelling, own[index]?.spelling ?? ""));
    return Buffer.concat([Buffer.from(aligned.join(" ")), blank.subarray(Buffer.byteLength(cells))]);
  }

  return ({ bytes }, expansion) => {
    let count = 0;
    validator.open(bytes);
    for (window.open(bytes); window.advance();) count = listWindow(count);
    const blankFor = (record: number): Uint8Array => {
      const [end, next] = [bytes[ends[record]], bytes[ends[record] + 1]];
      const blank = end === LF ? afterLf : end !== CR ? usual : next === LF ? afterCrLf : afterCr;
      if (isAligned(dialect)) return alignedBlank(bytes, starts[record], blank);
      // A lone line feed would join the carriage return before it.
      return blank[0] === LF && bytes[starts[record] - 1] === CR ? afterCrLf : blank;
    };
    let counted = { at: 0, line: 0 };
    return {
      bytes: text.expand(bytes, expansion, starts, blankFor),
      lineOf(record) {
        const { at, line } = starts[record] < counted.at ? { at: 0, line: 0 } : counted;
        counted = { at: starts[record], line: line + countLines(bytes, at, starts[record]) };
        return counted.line;
      },
    };
  };
}
