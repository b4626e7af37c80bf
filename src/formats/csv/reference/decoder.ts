import { CsvError, parse } from "csv-parse/sync";
import { createBatch, reject, type RowBatch } from "../../../codegen/row-batch.js";
import { asBadRecord } from "../../../core/errors.js";
import { decodeLosslessly, hasStrayBytes } from "../../../kernel/lossless.js";
import type { Row } from "../../../plan/logical/plan.js";
import { Cell } from "../../../types/untyped/untyped.js";
import type { Block, Conversion, Decoder } from "../../format.js";
import type { CsvReadSpec, Dialect } from "../dialect.js";
import { type CsvBlockInfo, locator } from "../read/block-info.js";
import { isNullText, isQuoted, unquote } from "../read/cells.js";
import { RecordValidator } from "../read/scanning/record-validator.js";
import { countLines, pastLineEnd } from "../read/scanning/scan.js";

interface Parsed {
  readonly cells: Cell[];
  /** The offset before the first cell, of each delimiter's last byte, and of the line end. */
  readonly bounds: number[];
}

export interface ReferenceBlockInfo extends CsvBlockInfo {
  readonly records: readonly (readonly Cell[])[];
}

function parseBlock(bytes: Buffer, dialect: Dialect): Parsed[] {
  const { quote, escape, comment } = dialect;
  const delimiter = Buffer.from(dialect.delimiter);
  const records: Parsed[] = [];
  let start = 0;
  const skipComments = (): void => {
    while (
      comment !== undefined &&
      bytes.toString("utf8", start, start + Buffer.byteLength(comment)) === comment
    ) {
      while (start < bytes.length && !"\r\n".includes(String.fromCharCode(bytes[start]))) start++;
      start = pastLineEnd(bytes, start);
    }
  };
  const addCell = (
    value: string,
    { index, bytes: end, quoting }: { index: number; bytes: number; quoting: boolean },
  ): void => {
    if (index === 0) {
      skipComments();
      records.push({ cells: [], bounds: [start - 1] });
    }
    const { cells, bounds } = records[records.length - 1];
    if (index > 0) bounds[index] += delimiter.length - 1;
    const spelling = decodeLosslessly(bytes, bounds[index] + 1, end);
    // csv-parse drops every escape character, and garbles a quoted cell that spaces follow.
    const trusted = !dialect.padded && (!quoting || (escape === quote && spelling.endsWith(quote)));
    cells.push(
      new Cell(
        trusted ? decodeLosslessly(Buffer.from(value, "latin1")) : unquote(spelling, dialect),
        spelling,
        hasStrayBytes(spelling),
      ),
    );
    bounds.push(end);
  };
  try {
    parse(bytes, {
      delimiter,
      quote: quote || null,
      escape: escape || null,
      comment: comment === undefined ? null : Buffer.from(comment).toString("latin1"),
      comment_no_infix: true,
      record_delimiter: ["\r\n", "\n", "\r"],
      encoding: "latin1",
      ltrim: dialect.padded,
      relax_quotes: true,
      relax_column_count: true,
      cast: addCell,
      on_record: (_, context) => void (start = context.bytes),
    });
  } catch (error) {
    if (!(error instanceof CsvError && error.code === "CSV_QUOTE_NOT_CLOSED")) throw error;
    skipComments();
    if (records.at(-1)?.bounds[0] === start - 1) records.pop();
    records.push({
      cells: [],
      bounds: [start - 1, start + bytes.toString("latin1", start).replace(/(\r\n|\n|\r)$/, "").length],
    });
  }
  return records;
}

export function referenceDecoder(
  conversion: Omit<Conversion<CsvReadSpec>, "writeSpec">,
): Decoder<ReferenceBlockInfo> {
  const { plan, readSpec, positions } = conversion;
  const validator = new RecordValidator(conversion, conversion.patched ?? false);

  function readRow(cells: readonly Cell[]): Row {
    const row: Row = new Array(plan.slotCount);
    plan.inputs.forEach(({ slot, tokens }, input) => {
      const cell = cells[positions[input]];
      if (slot >= 0) row[slot] = isNull(cell, tokens, conversion) ? null : cell;
    });
    return row;
  }

  function decode(block: Block): RowBatch<ReferenceBlockInfo> {
    const bytes = Buffer.from(block.bytes);
    const batch = createBatch([], undefined);
    const extents: number[] = [];
    const records: Cell[][] = [];
    validator.open(bytes);
    for (const { cells, bounds } of parseBlock(bytes, readSpec.dialect)) {
      try {
        // csv-parse can take stray quotes only by taking damaged ones too, so every record is checked.
        if (!validator.admit({ bytes, words: bounds }, 0, 1 - bounds.length)) continue;
        batch.rows.push(readRow(cells));
      } catch (error) {
        reject(batch, batch.rows.length, asBadRecord(error));
      }
      extents.push(bounds[0] + 1, bounds[bounds.length - 1]);
      records.push(cells);
    }
    const lines = countLines(bytes, 0, bytes.length);
    return {
      ...batch,
      origin: { bytes, extents: Int32Array.from(extents), records, lines, noteCounts: validator.noteCounts },
    };
  }

  return { decode, ...locator() };
}

export function isNull(
  cell: Cell | undefined,
  tokens: readonly string[],
  { plan, readSpec }: Omit<Conversion<CsvReadSpec>, "writeSpec">,
): boolean {
  return !cell || isNullText(cell.text, isQuoted(cell.spelling, readSpec.dialect), tokens, plan.strictNulls);
}
