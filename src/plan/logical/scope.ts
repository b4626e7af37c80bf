import { type NullfixError, programError, type SourceSpan } from "../../core/errors.js";
import { reserveHeap } from "../../core/limits.js";
import { printName } from "../../core/names.js";
import { similarNames } from "../../core/similar-names.js";
import { apply, type Expr } from "../../functions/expr.js";
import { type DataType, isUntyped, UNTYPED } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { columnReader } from "../../types/untyped/declared.js";
import type { Chosen, ColumnChoices } from "./column-choices.js";
import { findByName } from "./names.js";
import type { Layout, OutputColumn } from "./plan.js";

const MAX_LISTED = 12;
/** About what a column takes in a plan and its readers and writers, and what it takes again once it is used. */
export const COLUMN_BYTES = 600;

/** A column as it stands at one point of the program. */
export interface ScopeColumn {
  readonly name: string;
  /** Its place among the inputs; -1 for one that the program makes. */
  readonly input: number;
  type: DataType;
  /** As in `TableColumn`. */
  opaque?: string;
  nullable: boolean;
  slot: number;
  written: OutputColumn["written"];
  mentioned: boolean;
  /** A key that the program names and the table lacks. It is output only once it is written. */
  readonly unseen: boolean;
  readonly isTemporary?: boolean;
  /** Whether it stands for nested parts, and its name is their path as a program would write it. */
  readonly isPath?: boolean;
  /** Among open records, a key that none has: it was dropped, or is only named by the program. */
  isAbsent?: boolean;
}

/** The columns that names can refer to, which change from statement to statement, and the slots in use. */
export class Scope {
  /** Every column of the input, dropped or not. */
  readonly inputs: ScopeColumn[] = [];
  columns: ScopeColumn[] = [];
  slotCount = 0;
  readonly open: boolean;
  /** Whether names are CSV headings, which match loosely. */
  readonly loose: boolean;
  /** Whether an unknown name is an error, rather than a null. */
  readonly mustExist: boolean;
  /** Whether the columns are all that the input has, just some, or the keys of one record. */
  readonly known: "all" | "some" | "record";
  /** Whether a `select` has put the input's other keys out of reach. */
  private isClosed = false;
  /** What the tests of values have chosen in the current statement. */
  readonly chosen = new Map<string, Chosen>();

  constructor(
    layout: Layout,
    readonly settings: Settings,
    readonly choices?: ColumnChoices,
  ) {
    this.open = layout.kind === "open";
    this.loose = layout.kind === "table" && layout.names === "headings";
    this.mustExist = layout.kind === "table" && layout.names !== "keys";
    const count = (layout.kind === "table" ? layout.columns : layout.keys)?.length ?? 0;
    this.known = layout.known ?? (count > 0 || this.loose ? "all" : "some");
    for (const key of layout.kind === "open" ? (layout.keys ?? []) : []) this.add(key, UNTYPED, true, false);
    if (layout.kind !== "table") return;
    reserveHeap(layout.columns.length * COLUMN_BYTES);
    for (const { name, type, opaque } of layout.columns) this.add(name, type, true, false).opaque = opaque;
  }

  newSlot(): number {
    reserveHeap(COLUMN_BYTES);
    return this.slotCount++;
  }

  slotOf(column: ScopeColumn): number {
    if (column.slot < 0) column.slot = this.newSlot();
    return column.slot;
  }

  find(name: string, span?: SourceSpan): ScopeColumn | undefined {
    const found = findByName(this.columns, name, this.loose);
    if (found.length <= 1) return found[0];
    const places = found.map((column) => this.columns.indexOf(column) + 1).join(" or ");
    throw programError("AMBIGUOUS_REFERENCE", `${printName(name)} could be column ${places}.`, {
      span,
      hint: "Spell the name exactly, or give the columns different headings. With --no-header --skip 1 they are _c0, _c1…",
    });
  }

  /** The column to read. An unknown heading is an error, and an unknown key is one more input. */
  resolve(name: string, span?: SourceSpan): ScopeColumn {
    const found = this.find(name, span);
    if (found) return found;
    if (this.mustExist) throw this.unresolved(printName(name), name, span);
    const added = this.add(name, UNTYPED, !this.isClosed, !this.open);
    added.isAbsent = this.open && this.known !== "some";
    return added;
  }

  /** The column to assign to, appended if it is new. */
  target(name: string, span?: SourceSpan): ScopeColumn {
    return this.find(name, span) ?? this.add(name, UNTYPED, this.open, false);
  }

  /** For `keepOnly`: the same cells under a name, and a column that is still to be written. */
  renamed(column: ScopeColumn, name: string): ScopeColumn {
    if (name !== column.name || column.unseen) this.slotOf(column);
    return name === column.name && !column.unseen ? column : { ...column, name, unseen: false };
  }

  created(name: string): ScopeColumn {
    return { ...this.temporary(name, UNTYPED), unseen: false, isTemporary: false };
  }

  keepOnly(columns: ScopeColumn[]): void {
    this.columns = columns;
    this.isClosed = true;
  }

  /** Splits `a.b` into a column and its fields. A heading that holds the dots itself serves when `a` is none. */
  split(names: readonly string[]): readonly string[] {
    const whole = names.join(".");
    return names.length > 1 && this.loose && !this.find(names[0]) && this.find(whole) ? [whole] : names;
  }

  /** A variable that behaves as a column, though no name reaches it. */
  temporary(name: string, type: DataType): ScopeColumn {
    return {
      name,
      input: -1,
      type,
      nullable: true,
      slot: this.newSlot(),
      written: "never",
      mentioned: false,
      unseen: true,
      isTemporary: true,
    };
  }

  /** What the column's slot holds, whatever the column's type. */
  slotValue(column: ScopeColumn): Expr {
    return { kind: "slot", slot: this.slotOf(column), type: UNTYPED, nullable: column.nullable };
  }

  read(column: ScopeColumn): Expr {
    const untyped = this.slotValue(column);
    return isUntyped(column.type)
      ? untyped
      : apply("read", [untyped], column.type, columnReader(column.type, this.settings, column.name));
  }

  unresolved(written: string, name: string, span?: SourceSpan): NullfixError {
    const names = this.columns.map((column) => column.name);
    const near = similarNames(name, names).map(printName);
    const listed =
      names.slice(0, MAX_LISTED).map(printName).join(", ") + (names.length > MAX_LISTED ? ", …" : "");
    const hints = [
      near.length > 0 ? `Did you mean ${near.join(" or ")}?` : "",
      names.length > 0 ? `The columns are ${listed}.` : "Text needs quotes around it.",
    ];
    if (names.length === 1 && /[^\w]/.test(names[0]))
      hints.push("If that is several names, give the delimiter with -d.");
    return programError("UNRESOLVED_COLUMN", `There is no column ${written}.`, {
      span,
      hint: hints.join(" ").trim(),
    });
  }

  private add(name: string, type: DataType, isInput: boolean, unseen: boolean): ScopeColumn {
    const input =
      isInput && !(unseen && this.inputs.some((column) => column.name === name)) ? this.inputs.length : -1;
    const column: ScopeColumn = {
      name,
      input,
      type,
      nullable: true,
      slot: -1,
      written: "never",
      mentioned: false,
      unseen,
    };
    if (input >= 0) this.inputs.push(column);
    this.columns.push(column);
    return column;
  }
}
