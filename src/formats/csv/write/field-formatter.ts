import { dataError, quoteForMessage } from "../../../core/errors.js";
import type { Settings } from "../../../types/settings.js";
import { textOf } from "../../../types/untyped/text.js";
import { Cell, type Untyped } from "../../../types/untyped/untyped.js";
import type { FormatOptions } from "../../format.js";
import type { Dialect } from "../dialect.js";
import { isQuoted, withoutPadding } from "../read/cells.js";

const FORMULA = /^[=+\-@\t\r]/;
const NUMBER = /^[+-](\d[\d.,]*|[.,]\d+)(e[+-]?\d+)?%?$/i;

/** Whether a spreadsheet would run this text. */
export const isFormula = (text: string): boolean => FORMULA.test(text) && !NUMBER.test(text.trimEnd());

/**
 * Escapes the formulas in lines that are not records, such as comments. A spreadsheet splits those into cells
 * too. Their quotes need not pair up, so every delimiter is taken to start a cell.
 */
export function escapeFormulasIn(lines: string, { delimiter, padded }: Dialect): string {
  const escape = (cell: string): string => {
    const [opening] = (padded ? /^ *"?/ : /^"?/).exec(cell) as RegExpExecArray;
    const rest = cell.slice(opening.length);
    const text = opening.endsWith('"') ? rest.replaceAll('"', "") : rest;
    return isFormula(text) && text.trim() !== "" ? `${opening}'${rest}` : cell;
  };
  return lines.replace(/[^\r\n]+/g, (line) => line.split(delimiter).map(escape).join(delimiter));
}

export type FormatterOptions = Pick<FormatOptions, "nullAs" | "nullTokens" | "escapeFormulas">;

/** Says how values are written in the output's dialect. `first` is true for the first cell of a record. */
export class FieldFormatter {
  /** Whether a cell of the input can be copied as it is. */
  readonly verbatim: boolean;
  private readonly sameQuoting: boolean;

  /** `source` is the dialect of the cells that it will be given. */
  constructor(
    protected readonly dialect: Dialect,
    protected readonly source: Dialect,
    protected readonly options: FormatterOptions,
    private readonly settings: Settings,
  ) {
    this.sameQuoting = source.quote === dialect.quote && source.escape === dialect.escape;
    this.verbatim =
      this.sameQuoting &&
      source.delimiter === dialect.delimiter &&
      source.padded === dialect.padded &&
      !options.escapeFormulas;
  }

  value(value: Untyped, first: boolean): string {
    if (value instanceof Cell) return this.cell(value, first);
    if (value === null || value === undefined) return this.null(first);
    return this.text(textOf(value, this.settings), first);
  }

  /** False if the text for nulls needs quotes, and there are none. */
  writesNull(first: boolean): boolean {
    return this.dialect.quote !== "" || !this.breaksLine(this.options.nullAs ?? "", first);
  }

  null(first: boolean): string {
    const text = this.options.nullAs ?? "";
    return text === "" ? "" : this.pad(this.breaksLine(text, first) ? this.quoted(text) : text, first);
  }

  text(value: string, first: boolean): string {
    const text = this.options.escapeFormulas && isFormula(value) ? `'${value}` : value;
    const { quote, padded } = this.dialect;
    const ambiguous =
      text === "" || text === this.options.nullAs || text.includes(quote) || (padded && text.startsWith(" "));
    return this.pad(
      (ambiguous && quote !== "") || this.breaksLine(text, first) ? this.quoted(text) : text,
      first,
    );
  }

  /** A cell keeps its bytes wherever they mean the same. */
  cell({ text, spelling }: Cell, first: boolean): string {
    const bare = withoutPadding(spelling, this.source);
    const quoted = isQuoted(bare, this.source);
    if (this.options.escapeFormulas && isFormula(text)) {
      return quoted ? this.pad(this.quoted(`'${text}`), first) : this.text(text, first);
    }
    if (!quoted && (this.breaksLine(bare, first) || isQuoted(bare, this.dialect)))
      return this.pad(this.quoted(text), first);
    if (quoted && !this.sameQuoting) return this.text(text, first);
    const keepsPadding = this.dialect.padded && this.source.padded && !first && spelling !== bare;
    return keepsPadding ? spelling : bare === "" ? "" : this.pad(bare, first);
  }

  /** A cell that stays in its place: as it is, unless something forces a change. */
  unmoved(cell: Cell, first: boolean): string {
    const spelled = this.cell(cell, first);
    const same =
      this.dialect.padded === this.source.padded &&
      withoutPadding(spelled, this.dialect) === withoutPadding(cell.spelling, this.source);
    return same ? cell.spelling : spelled;
  }

  protected pad(spelling: string, first: boolean): string {
    return this.dialect.padded && !first ? ` ${spelling}` : spelling;
  }

  /** Whether the text, unquoted, would end its cell or its record, or make the record a comment. */
  protected breaksLine(text: string, first: boolean): boolean {
    const { delimiter, comment } = this.dialect;
    const splits =
      delimiter.length === 1 ? text.includes(delimiter) : (text + delimiter).indexOf(delimiter) < text.length;
    return (
      splits ||
      text.includes("\n") ||
      text.includes("\r") ||
      (first && comment !== undefined && text.startsWith(comment))
    );
  }

  protected quoted(text: string): string {
    const { quote, escape } = this.dialect;
    if (quote === "") {
      throw dataError("UNWRITABLE_VALUE", `${quoteForMessage(text)} cannot be written without quotes.`, {
        hint: "Leave out --quote '', or choose another delimiter with --out-delimiter.",
      });
    }
    const escaped = escape === quote ? text : text.replaceAll(escape, () => escape + escape);
    return quote + escaped.replaceAll(quote, () => escape + quote) + quote;
  }
}
