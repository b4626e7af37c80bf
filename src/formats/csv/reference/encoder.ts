import { stringify } from "csv-stringify/sync";
import { decodeLosslessly, encodeLosslessly } from "../../../kernel/lossless.js";
import type { Row } from "../../../plan/logical/plan.js";
import { textOf } from "../../../types/untyped/text.js";
import { Cell, type Untyped } from "../../../types/untyped/untyped.js";
import type { Encoder } from "../../format.js";
import { stopOf, writeRows } from "../../write-rows.js";
import type { CsvConversion } from "../dialect.js";
import { isQuoted } from "../read/cells.js";
import { pastLineEnd } from "../read/scanning/scan.js";
import { escapeFormulasIn, isFormula } from "../write/field-formatter.js";
import { isNull, type ReferenceBlockInfo } from "./decoder.js";

/** A cell for csv-stringify, with the options that hold for it alone. */
interface Field {
  readonly value: string;
  readonly quoted?: boolean;
  readonly quote?: "";
}

/** A batch that has waited on disk has lost its cells' class. */
const revived = ({ text, spelling, undecodable }: Cell): Cell => new Cell(text, spelling, undecodable);

export function referenceEncoder(conversion: CsvConversion): Encoder {
  const { plan, readSpec, writeSpec, positions, options } = conversion;
  const { delimiter, quote, escape, comment, padded } = writeSpec.dialect;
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
        ? isQuoted(value.spelling, readSpec.dialect)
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
      const own: Cell | undefined = cells[position];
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
    return [...needed.map((each) => each ?? { value: "" }), ...cells.slice(readSpec.width).map(field)];
  }

  function withOwnHeader(line: string): string {
    const repeats = line.replace(/^\ufeff/, "") === readSpec.header;
    return repeats && readSpec.header !== writeSpec.header ? (writeSpec.header ?? "") : line;
  }

  return {
    encode(batch, stop) {
      const { bytes, extents, records } = batch.origin as ReferenceBlockInfo;
      const source = Buffer.from(bytes);
      const written = new Map<number, string>();
      writeRows(batch, stop, (row, index) =>
        written.set(index, stringify([fields(row, records[index].map(revived))], style)),
      );
      const parts: Uint8Array[] = [];
      const last = stopOf(batch, stop);
      for (let index = 0, from = 0; index <= last; index++) {
        const passed = decodeLosslessly(source, from, extents[index * 2] ?? source.length).replace(
          /[^\r\n]+/g,
          withOwnHeader,
        );
        const between = options.escapeFormulas ? escapeFormulasIn(passed, writeSpec.dialect) : passed;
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
