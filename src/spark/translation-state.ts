import { type DataType, isFloating, UNTYPED } from "../types/data-type.js";
import type { Settings } from "../types/settings.js";
import type { Query } from "./query.js";
import { all, any, call, isNotNull, not, NULL, type Sql } from "./sql.js";

/** What a slot of the plan holds at one point of the query. */
export interface SlotSql {
  readonly name: string;
  /** SQL's NULL for every kind of null. Unlike a slot, it holds a typed column as its own type. */
  readonly value: Sql;
  readonly type: DataType;
  /** What is written where the value is null: a token, or JSON's null. Where this is NULL too, a key is absent. */
  readonly blank: Sql;
}

/** How untyped values are held: as STRING, or as VARIANT where JSON's kinds must be kept. */
export interface UntypedForm {
  readonly settings: Settings;
  readonly variant: boolean;
}

/** Some columns of another table, and the query that gives them. */
export interface TableSql extends UntypedForm {
  readonly query: Query;
  readonly columns: readonly SlotSql[];
}

/** What the steps of one translation share. */
export interface TranslationState extends UntypedForm {
  /** Whether records are written with keys of their own, so that absent and null differ. */
  readonly open: boolean;
  /** Whether a cell that no statement changes is written as it was read, a null's spelling included. */
  readonly verbatim: boolean;
  readonly query: Query;
  readonly slots: Map<number, SlotSql>;
  /** The keys of open records that the program does not name. */
  readonly rest: SlotSql[];
  /** Rises from each record to the next. */
  position: Sql;
  /** Tells the inputs apart, if fills start afresh for each. */
  partition: readonly Sql[];
  /** The names of all the table's columns that the result can have; undefined if they are not known. */
  readonly tableColumns: readonly string[] | undefined;
  /** Whether the input spells its dates and numbers, as CSV and JSON do. */
  readonly readsText: boolean;
  /** Whether the input's untyped values are all text, as CSV's are. */
  readonly holdsText: boolean;
  readLookup(table: string, columns: readonly string[]): TableSql;
}

export const isPresent = ({ value, blank }: SlotSql): Sql => any([isNotNull(value), isNotNull(blank)]);

/** Whether a fill counts the column as having a value. */
export const hasValue = ({ value, type }: SlotSql): Sql =>
  all([isNotNull(value), ...(isFloating(type) ? [not(call("isnan", value))] : [])]);

/** A slot that nothing has written is an absent key. */
export const slotSql = ({ slots }: TranslationState, slot: number): SlotSql =>
  slots.get(slot) ?? { name: "value", value: NULL, type: UNTYPED, blank: NULL };
