// How the dialects other than CSV write their values.
import { dataError } from "../../../core/errors.js";
import type { Settings } from "../../../types/settings.js";
import { trimSpaces } from "../../../types/untyped/null-tokens.js";
import type { Cell } from "../../../types/untyped/untyped.js";
import { type Dialect, DUMP_NULL, isAligned, isDump } from "../dialect.js";
import { withoutPadding } from "../read/cells.js";
import { escapeDump } from "../dump-escapes.js";
import { alignTo } from "./alignment.js";
import { FieldFormatter, type FormatterOptions, isFormula } from "./field-formatter.js";

/** Its values have no padding: that depends on the cell whose place they take. */
class AlignedFormatter extends FieldFormatter {
  private get nullText(): string | undefined {
    const { nullAs, nullTokens } = this.options;
    return nullAs ?? nullTokens.map(trimSpaces).at(0);
  }

  override writesNull(first: boolean): boolean {
    const text = this.nullText;
    return text !== undefined && (this.dialect.quote !== "" || !this.breaksLine(text, first));
  }

  override null(first: boolean): string {
    const text = this.nullText;
    if (text !== undefined) return this.breaksLine(text, first) ? this.quoted(text) : text;
    throw dataError(
      "UNWRITABLE_VALUE",
      "A null cannot be written between spaces, where no cell can be empty.",
      {
        hint: "Give it a spelling, as with --null NA.",
      },
    );
  }

  override cell(cell: Cell, first: boolean): string {
    return withoutPadding(super.cell(cell, first), this.dialect);
  }

  override unmoved(cell: Cell, first: boolean): string {
    return alignTo(this.cell(cell, first), cell.spelling);
  }

  protected override pad(spelling: string): string {
    return spelling;
  }

  protected override breaksLine(text: string, first: boolean): boolean {
    return text === "" || text.includes("\t") || super.breaksLine(text, first);
  }
}

class DumpFormatter extends FieldFormatter {
  override writesNull(): boolean {
    return true;
  }

  /** The text for nulls is a spelling, as in PostgreSQL's `NULL` option, so its backslashes stay single. */
  override null(): string {
    const text = this.options.nullAs ?? DUMP_NULL;
    return this.breaksLine(text, false) || text.endsWith("\\") ? escapeDump(text, this.dialect) : text;
  }

  override text(value: string, first: boolean): string {
    const text = this.options.escapeFormulas && isFormula(value) ? `'${value}` : value;
    const spelling = escapeDump(text, this.dialect);
    return spelling === this.options.nullAs ? disguised(spelling) : this.unlikeComment(spelling, first);
  }

  override cell({ text, spelling }: Cell, first: boolean): string {
    if (this.options.escapeFormulas && isFormula(text) && spelling !== DUMP_NULL)
      return this.text(text, first);
    const { delimiter } = this.dialect;
    const escape = (part: string): string => (part === delimiter ? escapeDump(part, this.dialect) : part);
    return this.unlikeComment(
      spelling.includes(delimiter) ? spelling.replace(/\\?[^]/g, escape) : spelling,
      first,
    );
  }

  private unlikeComment(spelling: string, first: boolean): string {
    const { comment } = this.dialect;
    return first && comment !== undefined && spelling.startsWith(comment) ? disguised(spelling) : spelling;
  }
}

/** Another spelling of the same text: the first character that a backslash does not change gets one. */
const disguised = (spelling: string): string =>
  spelling.replace(/^((?:\\[^]|[bfnrtvxNZ.\d])*)([^\\bfnrtvxNZ.\d])/, "$1\\$2");

/** `source` is the dialect of the cells that it will be given. */
export function formatterFor(
  dialect: Dialect,
  source: Dialect,
  options: FormatterOptions,
  settings: Settings,
): FieldFormatter {
  const Formatter = isDump(dialect) ? DumpFormatter : isAligned(dialect) ? AlignedFormatter : FieldFormatter;
  return new Formatter(dialect, source, options, settings);
}
