import { insertedColumns } from "../../../fills/complete/complete-step.js";
import type { BlankRecord } from "../../../kernel/splicer.js";
import { asBuffer } from "../../feed.js";
import type { Conversion, Expander } from "../../format.js";
import { TextExpansion } from "../../text-expansion.js";
import { CR, type CsvReadSpec, DUMP_NULL, isAligned, isDump, LF } from "../dialect.js";
import { alignTo } from "../write/alignment.js";
import { formatterFor } from "../write/formatters.js";
import { lineAt } from "../layout/lines.js";
import { RecordStarts } from "./scanning/record-starts.js";
import { RecordValidator } from "./scanning/record-validator.js";
import { countLines } from "./scanning/scan.js";
import { Window } from "./scanning/window.js";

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

/** The cells of a blank record, and its line end. */
function blankParts(conversion: Omit<Conversion<CsvReadSpec>, "writeSpec">): [nulls: string[], end: string] {
  const { cells } = new RecordValidator(conversion, conversion.patched ?? false);
  return [new Array<string>(cells).fill(nullSpelling(conversion)), conversion.readSpec.lineEnd || "\n"];
}

/** The blank record, with the cells at these positions marked. Aligned text has none that serves everywhere. */
export function csvBlank(
  conversion: Omit<Conversion<CsvReadSpec>, "writeSpec">,
  positions: readonly number[],
): BlankRecord | undefined {
  const { dialect } = conversion.readSpec;
  if (isAligned(dialect)) return undefined;
  const [nulls, end] = blankParts(conversion);
  const [size, gap] = [nulls[0], dialect.delimiter].map((text) => Buffer.byteLength(text));
  const cells = positions.map((position, place) => ({
    place,
    start: position * (size + gap),
    end: position * (size + gap) + size,
  }));
  return {
    bytes: Buffer.from(nulls.join(dialect.delimiter) + end),
    cells: cells.sort((a, b) => a.start - b.start),
  };
}

/** The columns in which every inserted record is given a value, whatever its blank holds. */
function replacedPositions({ plan, positions }: Omit<Conversion<CsvReadSpec>, "writeSpec">): Set<number> {
  const lists = plan.steps.flatMap((step) => (step.kind === "complete" ? [insertedColumns(step)] : []));
  const isReplaced = (slot: number): boolean =>
    lists.every((list) => list.some((column) => column.slot === slot));
  return new Set(positions.filter((_, input) => isReplaced(plan.inputs[input].slot)));
}

/** A blank record has a null for each cell, and the line end of its input's first line. */
export function csvExpander(conversion: Omit<Conversion<CsvReadSpec>, "writeSpec">): Expander {
  const { dialect } = conversion.readSpec;
  const [nulls, lineEnd] = blankParts(conversion);
  const [blank, crLf] = [nulls.join(dialect.delimiter) + lineEnd, "\r\n"].map((text) => Buffer.from(text));
  const replaced = replacedPositions(conversion);
  const text = new TextExpansion();
  let finder: { readonly window: Window; readonly lister: RecordStarts } | undefined;

  function findStarts(bytes: Uint8Array): Int32Array {
    const window = finder?.window ?? new Window(conversion.readSpec);
    const { lister } = (finder ??= { window, lister: new RecordStarts(conversion, window) });
    for (window.open(bytes); window.advance();) lister.addWindow();
    return lister.take();
  }

  /** A blank record whose cells end where those of the record at `start` do. A null may be too wide for an axis's place. */
  function alignedBlank(bytes: Uint8Array, start: number): Uint8Array {
    const own = lineAt(asBuffer(bytes), start, dialect, true)?.cells ?? [];
    const aligned = nulls.map((spelling, index) =>
      own[index] && replaced.has(index) ? own[index].spelling : alignTo(spelling, own[index]?.spelling ?? ""),
    );
    return Buffer.from(aligned.join(" ") + lineEnd);
  }

  return ({ bytes }, expansion) => {
    const starts = expansion.starts ?? findStarts(bytes);
    const blankFor = (record: number): Uint8Array => {
      if (isAligned(dialect)) return alignedBlank(bytes, starts[record]);
      // A lone line feed would join the carriage return before it.
      return blank[0] === LF && bytes[starts[record] - 1] === CR ? crLf : blank;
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
