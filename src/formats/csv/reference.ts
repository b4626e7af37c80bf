// The general CSV path: csv-parse finds the cells, and csv-stringify writes them.
import { CsvError, parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { type Batch, createBatch, reject } from "../../evaluate/batch.js";
import type { Row } from "../../plan/plan.js";
import { asBadRecord } from "../../types/errors.js";
import { Cell, type Untyped } from "../../types/untyped.js";
import { textOf } from "../../types/untyped-text.js";
import type { Block, Conversion, Decoder, Encoder, Format } from "../format.js";
import { decodeLosslessly, encodeLosslessly, hasStrayBytes } from "../lossless.js";
import { stopOf, writeRows } from "../write-rows.js";
import { isNullText, isQuoted, unquote } from "./cells.js";
import { type CsvReading, type CsvWriting, type Dialect } from "./dialect.js";
import { convertingEncoder } from "./encoder.js";
import { format as fast } from "./index.js";
import { type CsvOrigin, locator } from "./origin.js";
import { countLines, pastLineEnd } from "./scan.js";
import { Shape } from "./shape.js";
import { isFormula } from "./speller.js";

interface Parsed {
  readonly cells: Cell[];
  /** The offset before the first cell, of each delimiter's last byte, and of the line end. */
  readonly bounds: number[];
}

interface ReferenceOrigin extends CsvOrigin {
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

function decoder(conversion: Omit<Conversion<CsvReading>, "writing">): Decoder<ReferenceOrigin> {
  const { plan, reading, positions } = conversion;
  const shape = new Shape(conversion, conversion.patched ?? false);

  function readRow(cells: readonly Cell[]): Row {
    const row: Row = new Array(plan.slotCount);
    plan.inputs.forEach(({ slot, tokens }, input) => {
      const cell = cells[positions[input]];
      if (slot >= 0) row[slot] = isNull(cell, tokens, conversion) ? null : cell;
    });
    return row;
  }

  function decode(block: Block): Batch<ReferenceOrigin> {
    const bytes = Buffer.from(block.bytes);
    const batch = createBatch([], undefined);
    const extents: number[] = [];
    const records: Cell[][] = [];
    shape.open(bytes);
    for (const { cells, bounds } of parseBlock(bytes, reading.dialect)) {
      try {
        // csv-parse can take stray quotes only by taking damaged ones too, so every record is checked.
        if (!shape.admit({ bytes, words: bounds }, 0, 1 - bounds.length)) continue;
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
      origin: { bytes, extents: Int32Array.from(extents), records, lines, remarks: shape.remarks },
    };
  }

  return { decode, ...locator() };
}

function isNull(
  cell: Cell | undefined,
  tokens: readonly string[],
  { plan, reading }: Omit<Conversion<CsvReading>, "writing">,
): boolean {
  return !cell || isNullText(cell.text, isQuoted(cell.spelling, reading.dialect), tokens, plan.strictNulls);
}

/** A cell for csv-stringify, with the options that hold for it alone. */
interface Field {
  readonly value: string;
  readonly quoted?: boolean;
  readonly quote?: "";
}

function encoder(conversion: Conversion<CsvReading, CsvWriting>): Encoder {
  const { plan, reading, writing, positions, options } = conversion;
  const { delimiter, quote, escape, comment, padded } = writing.dialect;
  const style = {
    delimiter: padded ? `${delimiter} ` : delimiter,
    quote,
    escape: escape || '"',
    eof: false,
    cast: { object: (field: object) => field as Field },
  };

  function field(value: Untyped): Field {
    const plain = value instanceof Cell ? value.text : textOf(value, plan.settings);
    const text = options.escapeFormulas && isFormula(plain) ? `'${plain}` : plain;
    const wanted =
      value instanceof Cell
        ? isQuoted(value.spelling, reading.dialect)
        : text === "" || text === options.nullAs;
    if (text === "") return { value: wanted ? quote + quote : "", quote: "" };
    return {
      value: text,
      quoted: wanted || text.includes(delimiter) || (comment !== undefined && text.startsWith(comment)),
    };
  }

  function fields(row: Row, cells: readonly Cell[]): Field[] {
    const all = plan.outputs.map(({ input, slot, written }): Field | undefined => {
      const position = positions[input] ?? -1;
      const own = cells[position] && new Cell(cells[position].text, cells[position].spelling, false);
      const wasNull = isNull(own, plan.inputs[input]?.tokens ?? [], conversion);
      const value = written === "never" ? (wasNull ? null : own) : row[slot];
      if (value !== null && value !== undefined) return field(value);
      if (options.nullAs !== undefined) return { value: options.nullAs };
      if (own) return wasNull ? field(own) : { value: "" };
      return position < 0 ? { value: "" } : undefined;
    });
    const needed = all.slice(
      0,
      Math.max(all.findLastIndex(Boolean) + 1, Math.min(all.length, all[0]?.value.trim() ? 1 : 2)),
    );
    return [
      ...needed.map((each) => each ?? { value: "" }),
      ...cells.slice(reading.width).map((cell) => field(new Cell(cell.text, cell.spelling, false))),
    ];
  }

  return {
    encode(batch, stop) {
      const { bytes, extents, records } = batch.origin as ReferenceOrigin;
      const source = Buffer.from(bytes);
      const written = new Map<number, string>();
      writeRows(batch, stop, (row, index) =>
        written.set(index, stringify([fields(row, records[index])], style)),
      );
      const parts: Uint8Array[] = [];
      const last = stopOf(batch, stop);
      for (let index = 0, from = 0; index <= last; index++) {
        const between = decodeLosslessly(source, from, extents[index * 2] ?? source.length);
        parts.push(
          encodeLosslessly(
            plan.outputs.length > 1
              ? between
              : between.replace(/(?<=^|\r\n|\n|\r(?!\n))[ \t]*(\r\n|\n|\r|$)/g, ""),
          ),
        );
        const [text, end] = [written.get(index), extents[index * 2 + 1]];
        from = Math.min(pastLineEnd(source, end), source.length);
        if (text !== undefined && index < last)
          parts.push(
            encodeLosslessly(text),
            text === "" && from === end ? Buffer.from("\n") : source.subarray(end, from),
          );
      }
      return Buffer.concat(parts);
    },
  };
}

export const format: Format = {
  ...fast,
  fuse: undefined,
  decoder: (conversion) => decoder(conversion as Conversion<CsvReading>),
  encoder: (conversion) =>
    (conversion.patched ? encoder : convertingEncoder)(conversion as Conversion<CsvReading, CsvWriting>),
};
